package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.fuellock.locks.Locking.awaiting;
import static org.fuellock.locks.Locking.holding;
import static org.fuellock.locks.Locking.inParallel;
import static org.fuellock.locks.Locking.queue;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.stream.Stream;
import org.fuellock.ghost.Ghost;
import org.fuellock.locks.Subjects.Subject;
import org.fuellock.testing.Actor;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who gets a reentrant lock next. */
class FairnessTest {
  /** How long the drop-in waits for a head that it cannot tell from one without a carrier. */
  private static final long OFFER_NANOS = 2_000_000;

  private final List<String> served = new CopyOnWriteArrayList<>();

  static Stream<Subject<?>> fair() {
    return Stream.of(Subjects.FAIR, Subjects.JDK_FAIR);
  }

  static Stream<Subject<?>> starvationFree() {
    return Stream.concat(Subjects.dropIns(), Subjects.fair());
  }

  @ParameterizedTest
  @MethodSource("fair")
  void aFairLockServesInArrivalOrderCountingFromTheSignal(Subject<?> subject) throws Exception {
    Lock lock = subject.make();
    Condition condition = lock.newCondition();
    for (Take form : Take.values()) {
      served.clear();
      List<Actor> actors = new ArrayList<>();
      actors.add(awaiting(lock, condition, () -> served.add("b")));
      actors.add(awaiting(lock, condition, () -> served.add("d")));
      lock.lock();
      actors.add(join(lock, "a"));
      condition.signal();
      actors.add(join(lock, "c"));
      condition.signal();
      actors.add(join(lock, "e"));
      lock.unlock();
      form.on(lock);
      assertEquals(List.of("a", "b", "c", "d", "e"), served);
      lock.unlock();
      actors.forEach(Actor::join);
    }
  }

  @ParameterizedTest
  @MethodSource("fair")
  void aFairLockKeepsItsOrderEvenForNoTime(Subject<?> subject) throws Exception {
    Lock lock = subject.make();
    Condition condition = lock.newCondition();
    for (int round = 0; round < 20; round++) {
      CountDownLatch done = new CountDownLatch(1);
      Actor signalled = awaiting(lock, condition, done::await);
      holding(lock, condition::signal);
      assertFalse(lock.tryLock(0, SECONDS));
      done.countDown();
      signalled.join();
    }
  }

  @ParameterizedTest
  @MethodSource("fair")
  void aConditionWaitThatIsInterruptedBeforehandLetsNobodyIn(Subject<?> subject) {
    Lock lock = subject.make();
    lock.lock();
    Actor waiter = join(lock, "waiter");
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, () -> Await.UNTIMED.on(lock.newCondition()));
    assertEquals(List.of(), served);
    lock.unlock();
    waiter.join();
  }

  @ParameterizedTest
  @MethodSource("fair")
  void aPlainTryLockMayPassTheQueueOfAFairLock(Subject<?> subject) {
    Lock lock = subject.make();
    Condition condition = lock.newCondition();
    boolean passed = false;
    // Whether the waiter wakes first is a race, so it takes rounds to see it lose one.
    for (int round = 0; round < 1000 && !passed; round++) {
      served.clear();
      Actor signalled = awaiting(lock, condition, () -> served.add("waiter"));
      lock.lock();
      condition.signal();
      lock.unlock();
      if (lock.tryLock()) {
        passed = served.isEmpty();
        lock.unlock();
      }
      signalled.join();
    }
    assertTrue(passed);
  }

  @ParameterizedTest
  @MethodSource("starvationFree")
  void aThreadThatHasWaitedLongIsNotPassedIfItCanRun(Subject<?> subject) throws Exception {
    Lock lock = subject.make();
    for (int round = 1; round <= 5; round++) {
      lock.lock();
      Actor waiter = join(lock, "waiter");
      Thread.sleep(10); // Far beyond the half millisecond for which newcomers may pass.
      Locking.nudge(waiter);
      long start = System.nanoTime();
      lock.unlock();
      lock.lock();
      boolean madeWay =
          lock instanceof ReentrantCohortLock dropIn
              && !dropIn.isFair()
              && System.nanoTime() - start >= OFFER_NANOS;
      assertTrue(served.size() == round || madeWay, "passed in round " + round);
      lock.unlock();
      waiter.join();
    }
  }

  @ParameterizedTest
  @MethodSource("starvationFree")
  void nobodyStarvesBesideAGreedyThread(Subject<?> subject) throws Exception {
    Lock lock = subject.make();
    AtomicBoolean done = new AtomicBoolean();
    AtomicInteger greedyHolds = new AtomicInteger();
    Actor greedy =
        Actor.start(
            "greedy",
            () -> {
              while (!done.get()) {
                lock.lock();
                greedyHolds.incrementAndGet();
                Locking.dawdle(1000);
                lock.unlock();
              }
            });
    try {
      inParallel(
          3,
          () -> {
            for (int i = 0; i < 10; i++) {
              int before = greedyHolds.get();
              Actor.until(() -> greedyHolds.get() > before);
              holding(lock, () -> served.add("modest"));
            }
          });
    } finally {
      done.set(true);
    }
    greedy.join();
    assertEquals(30, served.size());
  }

  /** Each goes on until all have had their fill, so the last to be served meets full contention. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void nobodyStarvesAmongThreadsThatRetakeTheDropInWithoutPause(int cohorts) {
    int threads = 6;
    int fill = Ghost.ENABLED ? 20_000 : 200_000;
    Lock lock =
        new ReentrantCohortLock(
            Topology.of(cohorts, () -> (int) (Thread.currentThread().getId() % cohorts)));
    AtomicInteger hungry = new AtomicInteger(threads);
    AtomicLong counted = new AtomicLong();
    long[] guarded = {0};
    inParallel(
        threads,
        () -> {
          long holds = 0;
          while (hungry.get() > 0) {
            lock.lock();
            guarded[0]++;
            lock.unlock();
            if (++holds == fill) {
              hungry.decrementAndGet();
            }
          }
          counted.addAndGet(holds);
        });
    assertEquals(counted.get(), guarded[0]);
  }

  private Actor join(Lock lock, String name) {
    return queue(() -> holding(lock, () -> served.add(name)));
  }
}
