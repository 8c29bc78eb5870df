package org.fuellock.locks;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.locks.internal.waiting.Patience;

/**
 * A fair lock inside another lock. Calls go through {@link FairLock} alone, with the part's degrees
 * {@linkplain Ghost#asPart embedded} under the outer lock's {@link Degree#OPERATION}.
 */
record Part(FairLock lock) {
  /** The price of an operation on a part, in the outer lock's terms. */
  static final Degree OPERATION = Degree.OPERATION.sub(1);

  /** What a part pays for each of its rounds, in the outer lock's terms. */
  static final Degree ROUND = Degree.OPERATION.sub(0);

  Part {
    requireNonNull(lock, "the supplier of parts returned null");
  }

  boolean acquire(Aux eta, Aux kappa, Patience patience) {
    if (!Ghost.ENABLED) {
      return take(eta, kappa, patience);
    }
    Aux outerEta = Ghost.bind(eta);
    Aux outerKappa = Ghost.bind(kappa);
    return Ghost.asPart(() -> take(outerEta, outerKappa, patience));
  }

  private boolean take(Aux eta, Aux kappa, Patience patience) {
    if (patience.isSignalled() && lock instanceof AbstractAuxLock ours) {
      // The interface cannot say when a thread has queued. Any other part serves as well, but has
      // only one signalled thread in its queue at a time.
      return ours.acquire(eta, kappa, patience);
    }
    try {
      switch (patience.kind()) {
        case UNLIMITED -> lock.acquire(eta, kappa);
        case INTERRUPTIBLE -> lock.acquireInterruptibly(eta, kappa);
        case TIMED -> {
          return lock.tryAcquire(eta, kappa, patience.remainingNanos(), NANOSECONDS);
        }
        case NONE -> {
          return lock.tryAcquire(kappa);
        }
      }
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  void release(Aux kappa) {
    if (!Ghost.ENABLED) {
      lock.release(kappa);
      return;
    }
    Aux outerKappa = Ghost.bind(kappa);
    Ghost.asPart(
        () -> {
          lock.release(outerKappa);
          return true;
        });
  }

  boolean handOver(Aux kappa) {
    if (!Ghost.ENABLED) {
      return lock.handOver(kappa);
    }
    Aux outerKappa = Ghost.bind(kappa);
    return Ghost.asPart(() -> lock.handOver(outerKappa));
  }
}
