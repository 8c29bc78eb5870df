package org.fuellock.examples.manual;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.fuellock.testing.Action.unchecked;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Lock;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.Signal;
import org.fuellock.ghost.junit.GhostTest;
import org.fuellock.locks.ReentrantCohortLock;
import org.fuellock.locks.TicketLock;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.AfterEach;

/** The manual's recipes for waits. Their work is slow, so that none can lean on a grace period. */
@CheckedOnly
class RecipesTest {
  private final ExecutorService pool = Ghost.checked(Executors.newCachedThreadPool());
  private final AtomicInteger done = new AtomicInteger();

  @AfterEach
  void shutDown() {
    pool.shutdown();
  }

  private void work() {
    unchecked(() -> MILLISECONDS.sleep(500)).run();
    done.incrementAndGet();
  }

  @GhostTest
  void future() throws Exception {
    Signal finished = Ghost.newSignal("finished");
    Runnable job =
        () -> {
          work();
          finished.set();
        };
    Future<?> future = pool.submit(Ghost.task(job, finished));
    Ghost.await(finished, nanos -> isDone(future, nanos));
    assertEquals(1, done.get());
  }

  private static boolean isDone(Future<?> future, long nanos) throws InterruptedException {
    try {
      future.get(nanos, NANOSECONDS);
      return true;
    } catch (ExecutionException | TimeoutException e) {
      return future.isDone();
    }
  }

  @GhostTest
  void semaphore() throws Exception {
    Semaphore permits = new Semaphore(1);
    Signal stocked = Ghost.newSignal("permits stocked");
    stocked.set();
    Callable<Void> borrow =
        () -> {
          Ghost.await(stocked, nanos -> permits.tryAcquire(nanos, NANOSECONDS));
          try {
            work();
          } finally {
            permits.release();
          }
          return null;
        };
    pool.invokeAll(List.of(borrow, borrow, borrow));
    assertEquals(3, done.get());
  }

  @GhostTest
  void queue() throws Exception {
    BlockingQueue<String> queue = new LinkedBlockingQueue<>();
    Signal filled = Ghost.newSignal("all items put");
    Callable<String> take =
        () -> {
          AtomicReference<String> item = new AtomicReference<>();
          Ghost.await(
              filled,
              nanos -> {
                item.set(queue.poll(nanos, NANOSECONDS));
                return item.get() != null;
              });
          return item.get();
        };
    List<Future<String>> taken = List.of(pool.submit(take), pool.submit(take));
    queue.add("first");
    work();
    queue.add("second");
    filled.set(); // Only now is there an item for every taker.
    assertEquals(Set.of("first", "second"), Set.of(taken.get(0).get(), taken.get(1).get()));
  }

  @GhostTest
  void spinLoop() throws Exception {
    AtomicBoolean flag = new AtomicBoolean();
    Signal raised = Ghost.newSignal("flag raised");
    Runnable raise =
        () -> {
          work();
          flag.set(true);
          raised.set();
        };
    Ghost.fork(raise, raised);
    Ghost.await(raised, nanos -> flag.get());
    assertEquals(1, done.get());
  }

  @GhostTest
  void unlockOnAnotherThread() {
    TicketLock lock = new TicketLock("handed on");
    lock.lock();
    pool.execute(Ghost.task(lock::unlock, lock.obligation()));
    lock.lock();
    assertTrue(lock.alone());
    lock.unlock();
  }

  @GhostTest
  void expectedViolation() {
    Lock lock = new ReentrantCohortLock("leaked");
    ProgressViolation leak = Ghost.assertViolation(lock::lock);
    assertEquals(ProgressViolation.Kind.UNMET_OBLIGATION, leak.kind());
  }
}
