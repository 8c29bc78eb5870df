package org.fuellock.locks;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.fuellock.locks.Exploration.Mode;
import org.fuellock.testing.Action;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;

/** While another cohort waits, a cohort lock stays in one for at most maxPasses + 1 holds. */
@Slow
class PassLimitTest {
  private static final int MAX_PASSES = 1;
  private static final String OVERSTAYED = "the lock stayed in one cohort for too long";

  /**
   * Three threads of one cohort could keep the lock for one hold too many. The fourth is remote.
   */
  static final class RemoteWaiter extends LockScenario<CohortLock> {
    private final TicketLock top;
    private int holdsWhileRemoteWaits;

    RemoteWaiter() {
      this(new TicketLock("top"));
    }

    private RemoteWaiter(TicketLock top) {
      super(cohortLockUnder(top));
      this.top = top;
    }

    private static CohortLock cohortLockUnder(TicketLock top) {
      Queue<FairLock> parts =
          new ArrayDeque<>(List.of(top, new TicketLock("local"), new TicketLock("local")));
      return new CohortLock(TWO_COHORTS, MAX_PASSES, parts::remove);
    }

    @Override
    List<Class<?>> preemptible() {
      return List.of(CohortLock.class);
    }

    @Override
    List<Action> threads() {
      Action local =
          () -> {
            lock.lock();
            enter();
            endLocalHold();
          };
      return List.of(this::endLocalHold, local, local, remote(this::lockAndUnlock));
    }

    /** Whoever waits for the top lock during a local hold is the remote thread. */
    private void endLocalHold() {
      int holds = top.alone() ? 0 : ++holdsWhileRemoteWaits;
      leaveAndUnlock();
      assertTrue(holds <= MAX_PASSES + 1, OVERSTAYED);
    }
  }

  private static Exploration exploration() {
    return new Exploration(Mode.ERASED, 3_000, RemoteWaiter.class);
  }

  @Test
  void remoteWaiterIsServedInTime() throws Exception {
    exploration().assertHolds();
  }

  @Test
  void twinThatPassesOnceMoreOverstays() throws Exception {
    exploration()
        .replacing(
            CohortLock.class,
            "if (cohort.passCount >= maxPasses)",
            "if (cohort.passCount > maxPasses)")
        .assertCaught(OVERSTAYED);
  }
}
