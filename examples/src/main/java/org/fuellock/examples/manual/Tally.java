package org.fuellock.examples.manual;

import static java.util.Objects.requireNonNull;

import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Signal;
import org.fuellock.locks.CohortLock;
import org.jspecify.annotations.Nullable;

/** The README's client of a cohort lock. It counts in twos to an odd number, and so for ever. */
public final class Tally {
  private final CohortLock lock = new CohortLock();
  private int count;
  private @Nullable Signal released; // Only ghost code touches this.

  private Tally() {}

  public static void run() {
    Ghost.run(Degree.of(0), new Tally()::countToEleven);
  }

  private void countToEleven() {
    Aux eta = Ghost.expecting(() -> requireNonNull(released)); // η: whom I wait for
    Ghost.lower(Degree.of(0), 100, Degree.OPERATION); // fuel for 100 acquires and releases
    while (count != 11) {
      lock.acquire(eta, () -> released = Ghost.newSignal("released")); // κ: I owe a release
      count += 2;
      lock.release(() -> requireNonNull(released).set()); // κ: I have paid
    }
  }
}
