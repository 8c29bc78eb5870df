package org.fuellock.simulator.locks;

import java.util.Arrays;
import org.fuellock.simulator.engine.Hooks;

/** The paper's cohort lock as printed, made of its ticket locks. */
final class PrintedCohortLock extends SpinningLock {
  private static final class Cohort extends PrintedTicketLock {
    /** Above zero while the top lock is being passed within this cohort. */
    int passCount;
  }

  private final PrintedTicketLock top = new PrintedTicketLock();
  private final Cohort[] cohorts;
  private final int maxPasses;

  /** A thread may lose its core, and go on in another cohort, while it holds the lock. */
  @SuppressWarnings("ThreadLocalUsage") // It belongs to one lock.
  private final ThreadLocal<Cohort> joined = new ThreadLocal<>();

  PrintedCohortLock(int cohortCount, int maxPasses) {
    this.maxPasses = maxPasses;
    this.cohorts = new Cohort[cohortCount];
    Arrays.setAll(cohorts, i -> new Cohort());
  }

  @Override
  public void lock() {
    Cohort cohort = cohorts[Hooks.cohort()];
    joined.set(cohort);
    cohort.lock();
    if (cohort.passCount == 0) {
      top.lock();
    }
  }

  @Override
  public void unlock() {
    Cohort cohort = joined.get();
    if (!cohort.alone() && cohort.passCount < maxPasses) {
      cohort.passCount++;
    } else {
      cohort.passCount = 0;
      top.unlock();
    }
    cohort.unlock();
  }
}
