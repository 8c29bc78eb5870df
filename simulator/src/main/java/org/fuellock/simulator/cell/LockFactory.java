package org.fuellock.simulator.cell;

import java.util.concurrent.locks.Lock;

/** The way into the rewritten classes. An implementation is loaded with them, for each cell. */
public interface LockFactory {
  Lock create(Contender contender, int cohorts);
}
