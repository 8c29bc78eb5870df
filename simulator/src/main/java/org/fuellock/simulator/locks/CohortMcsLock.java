package org.fuellock.simulator.locks;

import java.util.Arrays;
import org.fuellock.simulator.engine.Hooks;
import org.fuellock.simulator.locks.McsQueue.Node;

/** A cohort lock made of MCS locks, which is near the most that a machine allows. */
final class CohortMcsLock extends SpinningLock {
  private record Cohort(McsQueue local, Node topNode) {}

  /** A thread's node, and what it knows about its current hold. */
  private static final class Hold {
    final Node node = new Node();
    int cohort;
    int passes;
  }

  private static final ThreadLocal<Hold> HOLD = ThreadLocal.withInitial(Hold::new);

  private final McsQueue top = new McsQueue();
  private final Cohort[] cohorts;
  private final int maxPasses;

  CohortMcsLock(int cohortCount, int maxPasses) {
    this.maxPasses = maxPasses;
    this.cohorts = new Cohort[cohortCount];
    Arrays.setAll(cohorts, i -> new Cohort(new McsQueue(), new Node()));
  }

  @Override
  public void lock() {
    Hold hold = HOLD.get();
    hold.cohort = Hooks.cohort();
    Cohort cohort = cohorts[hold.cohort];
    hold.passes = cohort.local.acquire(hold.node);
    if (hold.passes == 0) {
      top.acquire(cohort.topNode);
    }
  }

  @Override
  public void unlock() {
    Hold hold = HOLD.get();
    Cohort cohort = cohorts[hold.cohort];
    if (hold.passes < maxPasses && hold.node.successor != null) {
      cohort.local.release(hold.node, hold.passes + 1);
    } else {
      top.release(cohort.topNode, 0);
      cohort.local.release(hold.node, 0);
    }
  }
}
