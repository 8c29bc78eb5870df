package org.fuellock.locks.internal.dropin;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.ghost.Resource;
import org.fuellock.locks.internal.waiting.Outcome;
import org.fuellock.locks.internal.waiting.Spinning;
import org.fuellock.locks.internal.waiting.WaitLimit;
import org.fuellock.locks.internal.waiting.Waiter;
import org.fuellock.testing.Actor;
import org.junit.jupiter.api.Test;

/** States that a whole lock reaches only by a race. The test is the holder, and sets the word. */
class ContentionTest {
  private enum State {
    FREE,
    OFFERED,
    HELD
  }

  private final AtomicReference<State> state = new AtomicReference<>(State.HELD);
  private final AtomicInteger cohort = new AtomicInteger();
  private final AtomicInteger releases = new AtomicInteger();
  private final AtomicInteger newcomersLooks = new AtomicInteger();
  private volatile int releasesPerGap;
  private volatile int cohortAfterPark;

  private final Word word =
      new Word() {
        @Override
        public Object lock() {
          return this;
        }

        @Override
        public boolean isOffered() {
          return state.get() == State.OFFERED;
        }

        @Override
        public boolean tryTake() {
          newcomersLooks.incrementAndGet();
          return state.compareAndSet(State.FREE, State.HELD);
        }

        @Override
        public boolean tryTakeEvenIfOffered() {
          return state.getAndSet(State.HELD) != State.HELD;
        }

        @Override
        public int releases() {
          return releases.addAndGet(releasesPerGap);
        }

        @Override
        public int currentCohort(boolean afterPark) {
          return afterPark ? cohortAfterPark : cohort.get();
        }
      };

  private final Contention contention = new Contention(word, /* fair= */ false);

  @Test
  void aHeadThatHasWaitedLongAsksForAnOfferAndTakesIt() {
    Actor head = Actor.start("head", () -> assertTrue(acquire(WaitLimit.UNLIMITED)));
    passUntilItAsks(head);
    state.set(State.OFFERED);
    contention.queue().wakeHead();
    head.join();
    assertEquals(State.HELD, state.get());
  }

  @Test
  void aHeadThatGivesUpLeavesNoRequest() {
    Actor head = Actor.start("head", () -> assertFalse(acquire(WaitLimit.of(1, DAYS))));
    passUntilItAsks(head);
    head.thread().interrupt();
    head.join();
    assertFalse(contention.takeUpRequest());
    assertTrue(contention.queue().isEmpty());
  }

  @Test
  void aNewcomerTakesAnOfferThatTheHeadDoesNot() {
    contention.queue().add(new Waiter()); // A head that never runs.
    state.set(State.OFFERED);
    long start = System.nanoTime();
    assertTrue(acquire(WaitLimit.UNLIMITED));
    assertTrue(System.nanoTime() - start >= Contention.OFFER_NANOS, "it did not make way");
    assertEquals(1, contention.queue().count(null));
  }

  @Test
  void aNewcomerOfAnyCohortTakesAFreeWord() {
    contention.queue().add(new Waiter());
    for (int i = 0; i < 2; i++) {
      cohort.set(i);
      state.set(State.FREE);
      assertTrue(acquire(WaitLimit.UNLIMITED));
    }
  }

  /** The head queued in cohort 0 and woke in cohort 1. */
  @Test
  void whileTheLockIsBusyOnlyTheCohortInWhichTheLastHeadWokeRetries() {
    assumeTrue(Spinning.USEFUL);
    Waiter earlier = new Waiter();
    contention.queue().add(earlier);
    cohortAfterPark = 1;
    Actor head = Actor.start("head", () -> assertTrue(acquire(WaitLimit.UNLIMITED))).awaitParked();
    state.set(State.FREE);
    contention.queue().leave(earlier);
    head.join();

    releasesPerGap = Backoff.BUSY_RELEASES;
    assertEquals(0, retriesBehindANewHead(0));
    releasesPerGap = 1;
    assertTrue(retriesBehindANewHead(1) > 1);
    releasesPerGap = 0;
    assertTrue(retriesBehindANewHead(0) > 1, "a lock that is not busy is retried from anywhere");
  }

  /** A signal puts its waiter in the queue as this does, and not through {@code acquire}. */
  @Test
  void nobodySpinsBehindAnyHeadThatHasWaitedLong() {
    Waiter head = new Waiter();
    contention.queue().add(head);
    Actor.until(() -> head.queuedNanos() >= Contention.LONG_WAIT_NANOS);
    assertEquals(1, looksOfANewcomer());
  }

  /** A round in which this thread lost its core for long says nothing of cohorts. */
  private int retriesBehindANewHead(int from) {
    cohort.set(from);
    while (true) {
      Waiter head = new Waiter();
      contention.queue().add(head);
      int looks = looksOfANewcomer();
      contention.queue().remove(head);
      if (head.queuedNanos() < Contention.LONG_WAIT_NANOS) {
        return looks;
      }
    }
  }

  private int looksOfANewcomer() {
    newcomersLooks.set(0);
    Thread.currentThread().interrupt(); // It is seen only in the queue.
    assertEquals(Outcome.INTERRUPTED, outcomeOf(WaitLimit.INTERRUPTIBLE));
    return newcomersLooks.get();
  }

  private void passUntilItAsks(Actor head) {
    Actor.until(
        () -> {
          LockSupport.unpark(head.thread());
          return contention.takeUpRequest();
        });
  }

  private boolean acquire(WaitLimit limit) {
    return outcomeOf(limit).succeeded();
  }

  private Outcome outcomeOf(WaitLimit limit) {
    return contention.acquire(limit, Resource.reentrant("word", null).tryClaim());
  }
}
