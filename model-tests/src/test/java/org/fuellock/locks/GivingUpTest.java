package org.fuellock.locks;

import static org.fuellock.locks.Exploration.HANG;

import java.util.List;
import org.fuellock.locks.Exploration.Mode;
import org.fuellock.locks.internal.waiting.SleepingTickets;
import org.fuellock.locks.internal.waiting.WaitQueue;
import org.fuellock.testing.Action;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;

/** A release, or in a cohort lock a pass, to a waiter that is just giving up. */
@Slow
class GivingUpTest {
  /** The holder interrupts a waiter of its cohort and unlocks. A remote waiter must get through. */
  static final class ReleaseToQuitter extends LockScenario<AuxLock> {
    ReleaseToQuitter(Subject subject) {
      super(subject.newLock());
    }

    @Override
    List<Class<?>> preemptible() {
      return List.of(SpinLock.class, TicketLock.class, SleepingTickets.class, WaitQueue.class);
    }

    @Override
    List<Action> threads() {
      return List.of(
          () -> {
            interruptQuitter();
            leaveAndUnlock();
          },
          () -> {
            if (lockOrQuit()) {
              enter();
              leaveAndUnlock();
            }
          },
          remote(this::lockAndUnlock));
    }
  }

  private static Exploration exploration() {
    return new Exploration(Mode.ERASED, 3_000, ReleaseToQuitter.class);
  }

  @Test
  void strandsNobody() throws Exception {
    exploration().on(Subject.SPIN).on(Subject.TICKET).on(Subject.COHORT).assertHolds();
  }

  @Test
  void raisesNoFalseAlarm() throws Exception {
    new Exploration(Mode.CHECKED, 500, ReleaseToQuitter.class).on(Subject.COHORT).assertHolds();
  }

  @Test
  void twinThatAsksAloneAndThenReleasesStrandsTheTopLock() throws Exception {
    exploration()
        .on(Subject.COHORT)
        .replacing(
            CohortLock.class,
            "if (cohort.local.handOver(kappa)) {",
            "if (!cohort.local.lock().alone()) { cohort.local.release(kappa);")
        .assertCaught(HANG);
  }

  @Test
  void twinThatAbandonsAServedTicketStrandsTheQueue() throws Exception {
    exploration()
        .on(Subject.TICKET)
        .replacing(TicketLock.class, "(seen & ~GAPS) != ticket.number", "true")
        .assertCaught(HANG);
  }

  @Test
  void twinThatQuitsWithTheWakeUpLosesIt() throws Exception {
    exploration()
        .on(Subject.SPIN)
        .replacing(SpinLock.class, "waiters.leave(waiter);", "waiters.remove(waiter);")
        .assertCaught(HANG);
  }
}
