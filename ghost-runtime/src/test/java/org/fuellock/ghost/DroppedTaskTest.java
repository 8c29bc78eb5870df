package org.fuellock.ghost;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.fuellock.ghost.Probe.assertKind;
import static org.fuellock.ghost.Probe.assertMentions;
import static org.fuellock.ghost.Probe.assertViolates;
import static org.fuellock.ghost.ProgressViolation.Kind.ABANDONED;
import static org.fuellock.ghost.ProgressViolation.Kind.UNMET_OBLIGATION;
import static org.fuellock.testing.Action.unchecked;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A task that carries an obligation, and that its checked executor will never start. */
@CheckedOnly
class DroppedTaskTest {
  private final CountDownLatch gate = new CountDownLatch(1);
  private final CountDownLatch finished = new CountDownLatch(1);
  private final ExecutorService pool = Executors.newSingleThreadExecutor();
  private final ExecutorService checked = Ghost.checked(pool);

  enum Way {
    CANCEL("was cancelled"),
    REJECT("was rejected"),
    DRAIN_TASK("was dropped"),
    DRAIN_FUTURE("was dropped"),
    END_THE_POOL_ITSELF("was dropped"),
    END_A_SCHEDULER("was dropped");

    final String words;

    Way(String words) {
      this.words = words;
    }
  }

  @AfterEach
  void shutDown() {
    gate.countDown();
    pool.shutdownNow();
  }

  private Runnable taskFor(Signal done) {
    return Ghost.task(
        () -> {
          finished.countDown();
          done.set();
        },
        done);
  }

  /** Except where that is the point, the pool does not terminate: its worker ignores interrupts. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void drop(Way way, Runnable task) {
    pool.execute(
        () -> {
          while (gate.getCount() > 0) {
            Thread.interrupted();
            LockSupport.parkNanos(1_000_000);
          }
        });
    switch (way) {
      case CANCEL -> checked.submit(task).cancel(false);
      case REJECT -> {
        checked.shutdown();
        assertThrows(RejectedExecutionException.class, () -> checked.execute(task));
      }
      case DRAIN_TASK -> {
        checked.execute(task);
        checked.shutdownNow();
      }
      case DRAIN_FUTURE -> {
        checked.submit(task);
        checked.shutdownNow();
      }
      case END_THE_POOL_ITSELF -> {
        checked.execute(task);
        pool.shutdownNow();
        gate.countDown();
      }
      case END_A_SCHEDULER -> {
        ScheduledExecutorService timer = Ghost.checked(Executors.newScheduledThreadPool(1));
        timer.schedule(task, 1, HOURS);
        timer.shutdownNow();
      }
    }
  }

  private void await(Signal done) throws InterruptedException {
    Ghost.await(done, nanos -> finished.await(nanos, NANOSECONDS));
  }

  @ParameterizedTest
  @EnumSource
  void itsWaiterIsTold(Way way) {
    Signal done = Ghost.newSignal("done");
    Runnable task = taskFor(done);
    Actor waiter = Actor.start("waiter", () -> await(done)).awaitParked();
    drop(way, task);
    assertMentions(
        assertKind(ABANDONED, waiter.outcome()).getMessage(), way.words, "\"done\"", "has to run");
  }

  @ParameterizedTest
  @EnumSource
  void itsRunFails(Way way) {
    Runnable main = () -> drop(way, taskFor(Ghost.newSignal("done")));
    assertMentions(assertViolates(UNMET_OBLIGATION, () -> Ghost.run(main)).getMessage(), way.words);
  }

  @Test
  void itsTestFailsOnce() {
    Runnable main =
        () -> {
          checked.shutdown();
          Runnable task = taskFor(Ghost.newSignal("done"));
          assertThrows(RejectedExecutionException.class, () -> checked.execute(task));
        };
    assertEquals(
        0, assertKind(UNMET_OBLIGATION, Ghost.assertViolation(main)).getSuppressed().length);
  }

  @ParameterizedTest
  @EnumSource
  void itMayStillBeRunElsewhere(Way way) {
    ExecutorService other = Ghost.checked(Executors.newSingleThreadExecutor());
    CountDownLatch attempted = new CountDownLatch(3);
    other.execute(unchecked(attempted::await));
    Ghost.verify(
        unchecked(
            () -> {
              Signal done = Ghost.newSignal("done");
              Runnable task = taskFor(done);
              drop(way, task);
              other.execute(task);
              Ghost.await(
                  done,
                  nanos -> {
                    attempted.countDown();
                    return finished.await(nanos, NANOSECONDS);
                  });
            }));
    other.shutdown();
    assertEquals(0, finished.getCount());
  }

  @Test
  void cancellingOneOfTwoSubmissionsDropsNothing() throws InterruptedException {
    pool.execute(unchecked(gate::await));
    Signal done = Ghost.newSignal("done");
    Runnable task = taskFor(done);
    checked.execute(task);
    assertTrue(checked.submit(task).cancel(false));
    AtomicInteger attempts = new AtomicInteger();
    Ghost.await(done, nanos -> attempts.incrementAndGet() == 5);
    assertEquals(5, attempts.get());
  }
}
