package org.fuellock.simulator.locks;

import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.fuellock.simulator.cell.Contender;
import org.fuellock.simulator.cell.LockFactory;

/** Replaces each shipped lock with one whose every hand-over waits for a wake-up. */
public final class Collapsing implements LockFactory {
  @Override
  public Lock create(Contender contender, int cohorts) {
    return switch (contender) {
      case TICKET, COHORT, DROP_IN -> new ReentrantLock(true);
      default -> new Catalogue().create(contender, cohorts);
    };
  }
}
