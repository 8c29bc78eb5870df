package org.fuellock.locks;

import static org.fuellock.locks.Exploration.HANG;

import java.util.List;
import java.util.concurrent.locks.Condition;
import org.fuellock.locks.Exploration.Mode;
import org.fuellock.locks.internal.dropin.Contention;
import org.fuellock.locks.internal.waiting.Parker;
import org.fuellock.locks.internal.waiting.WaitQueue;
import org.fuellock.locks.internal.waiting.Waiter;
import org.fuellock.testing.Action;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;

/**
 * The queue of a {@link ReentrantCohortLock} strands nobody. No park times out here, and the clock
 * stands still, so every waiter depends on being woken.
 */
@Slow
class DropInQueueTest {
  enum Queue {
    ONE_COHORT,
    TWO_COHORTS,
    FAIR
  }

  /** What the second thread does. */
  enum Second {
    /** No other release can then make up for a wake-up that the holder's has lost. */
    IS_ABSENT,
    WAITS,
    GIVES_UP,
    IS_SIGNALLED
  }

  static final class Waiters extends LockScenario<ReentrantCohortLock> {
    private final Queue queue;
    private final Second second;
    private final Condition condition = lock.newCondition();
    private boolean ready;

    Waiters(Queue queue, Second second) {
      super(
          queue == Queue.FAIR
              ? new ReentrantCohortLock(true)
              : new ReentrantCohortLock(TWO_COHORTS));
      this.queue = queue;
      this.second = second;
    }

    @Override
    List<Class<?>> preemptible() {
      return List.of(ReentrantCohortLock.class, Contention.class, Parker.class, Waiter.class);
    }

    @Override
    List<Action> threads() {
      if (second == Second.IS_ABSENT) {
        return List.of(this::holder, this::third);
      }
      return List.of(
          this::holder,
          this::second,
          queue == Queue.TWO_COHORTS ? remote(this::third) : this::third);
    }

    private void holder() {
      if (second == Second.GIVES_UP) {
        interruptQuitter();
      }
      leaveAndUnlock();
    }

    private void second() {
      if (lockOrQuit()) {
        while (second == Second.IS_SIGNALLED && !ready) {
          condition.awaitUninterruptibly();
        }
        enter();
        leaveAndUnlock();
      }
    }

    private void third() {
      lock.lock();
      enter();
      ready = true;
      condition.signal();
      leaveAndUnlock();
    }
  }

  private static Exploration exploration() {
    return new Exploration(Mode.ERASED, 1_500, Waiters.class);
  }

  /** Each head asks for an offer at once, since no time would ever pass. */
  private static Exploration withOffers() {
    return exploration()
        .replacing(Contention.class, "System.nanoTime() - start >= TURN_NANOS", "true");
  }

  @Test
  void strandsNobody() throws Exception {
    exploration()
        .on(Queue.ONE_COHORT, Second.IS_ABSENT)
        .on(Queue.ONE_COHORT, Second.GIVES_UP)
        .on(Queue.ONE_COHORT, Second.IS_SIGNALLED)
        .on(Queue.TWO_COHORTS, Second.WAITS)
        .on(Queue.FAIR, Second.GIVES_UP)
        .on(Queue.FAIR, Second.IS_SIGNALLED)
        .assertHolds();
  }

  @Test
  void anOfferStrandsNobody() throws Exception {
    withOffers()
        .on(Queue.ONE_COHORT, Second.WAITS)
        .on(Queue.ONE_COHORT, Second.GIVES_UP)
        .assertHolds();
  }

  @Test
  void twinWhoseReleaseWakesNobodyHangs() throws Exception {
    exploration()
        .on(Queue.ONE_COHORT, Second.WAITS)
        .replacing(LockWord.class, "waiters.queue().wakeHead();", "")
        .assertCaught(HANG);
  }

  @Test
  void twinWhoseHeadParksWithoutASecondLookHangs() throws Exception {
    exploration()
        .on(Queue.ONE_COHORT, Second.IS_ABSENT)
        .replacing(Contention.class, "head.askToBeWoken();", "head.askToBeWoken(); parker.sleep();")
        .assertCaught(HANG);
  }

  @Test
  void twinThatGivesUpWithTheWakeUpHangs() throws Exception {
    exploration()
        .on(Queue.FAIR, Second.GIVES_UP)
        .replacing(WaitQueue.class, "      wakeHead();", "")
        .assertCaught(HANG);
  }

  @Test
  void twinThatCannotTakeAnOfferHangs() throws Exception {
    withOffers()
        .on(Queue.ONE_COHORT, Second.WAITS)
        .replacing(LockWord.class, "return seen != HELD && take(seen);", "return take(FREE);")
        .assertCaught(HANG);
  }
}
