package org.fuellock.locks.internal.dropin;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.fuellock.ghost.Resource;
import org.fuellock.locks.internal.waiting.Patience;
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
  private volatile Runnable afterLook = () -> {};

  private final Word word =
      new Word() {
        @Override
        public Object lock() {
          return this;
        }

        @Override
        public boolean isHeld() {
          return state.get() == State.HELD;
        }

        @Override
        public boolean tryTake() {
          return state.compareAndSet(State.FREE, State.HELD);
        }

        @Override
        public boolean tryTakeEvenIfOffered() {
          boolean taken = state.getAndSet(State.HELD) != State.HELD;
          afterLook.run();
          return taken;
        }
      };

  private final Contention contention = new Contention(word, /* fair= */ false, cohort::get);

  /** The store arrives just after the head's last look, from a release that saw no request. */
  @Test
  void aHeadThatAReleaseMissedFindsTheWordFreeByItself() {
    afterLook =
        () -> {
          if (contention.queue().head().isAsleep()) {
            state.set(State.FREE);
          }
        };
    assertTrue(acquire(Patience.UNLIMITED));
  }

  @Test
  void aHeadThatHasWaitedLongAsksForAnOfferAndTakesIt() {
    Actor head = Actor.start("head", () -> assertTrue(acquire(Patience.UNLIMITED)));
    Actor.until(contention::takeUpRequest);
    state.set(State.OFFERED);
    contention.queue().wakeHead();
    head.join();
    assertTrue(word.isHeld());
  }

  @Test
  void aHeadThatGivesUpLeavesNoRequest() {
    Actor head = Actor.start("head", () -> assertFalse(acquire(Patience.of(1, DAYS))));
    Actor.until(contention::takeUpRequest);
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
    assertTrue(acquire(Patience.UNLIMITED));
    assertTrue(System.nanoTime() - start >= Contention.OFFER_NANOS, "it did not make way");
    assertEquals(1, contention.queue().count(null));
  }

  @Test
  void aNewcomerOfAnyCohortTakesAFreeWord() {
    contention.queue().add(new Waiter());
    for (int i = 0; i < 2; i++) {
      cohort.set(i);
      state.set(State.FREE);
      assertTrue(acquire(Patience.timed(0)));
    }
  }

  private boolean acquire(Patience patience) {
    return contention.acquire(patience, Resource.reentrant("word", null).tryClaim());
  }
}
