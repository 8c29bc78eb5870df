package org.fuellock.simulator.locks;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.fuellock.locks.CohortLock;
import org.fuellock.locks.ReentrantCohortLock;
import org.fuellock.locks.TicketLock;
import org.fuellock.locks.Topology;
import org.fuellock.simulator.cell.Contender;
import org.fuellock.simulator.cell.LockFactory;
import org.fuellock.simulator.engine.Hooks;

/** Makes each contender, the shipped ones through their public API alone. */
public final class Catalogue implements LockFactory {
  private static final int MAX_PASSES = 64;

  @Override
  public Lock create(Contender contender, int cohorts) {
    return switch (contender) {
      case JDK -> new ReentrantLock();
      case JDK_FAIR -> new ReentrantLock(true);
      case DROP_IN -> new ReentrantCohortLock(Topology.of(cohorts, Hooks::cohort));
      case DROP_IN_BLIND -> new ReentrantCohortLock(Topology.of(1, () -> 0));
      case TICKET -> new TicketLock();
      case COHORT -> new CohortLock(Topology.of(cohorts, Hooks::cohort), MAX_PASSES);
      case PRINTED_TICKET -> new PrintedTicketLock();
      case PRINTED_COHORT -> new PrintedCohortLock(cohorts, MAX_PASSES);
      case MCS -> new McsLock();
      case COHORT_MCS -> new CohortMcsLock(cohorts, MAX_PASSES);
    };
  }
}
