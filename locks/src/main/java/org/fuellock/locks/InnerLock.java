package org.fuellock.locks;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.locks.internal.waiting.Outcome;
import org.fuellock.locks.internal.waiting.WaitLimit;

/**
 * A fair lock that is a part of another lock. It can be any {@link FairLock}, and its degrees are
 * {@linkplain Ghost#asPart embedded} under the outer lock's {@link Degree#OPERATION}.
 */
record InnerLock(FairLock lock) {
  /** The price of an operation on a part, in the outer lock's terms. */
  static final Degree OPERATION = Degree.OPERATION.sub(1);

  /** What a part pays for each of its rounds, in the outer lock's terms. */
  static final Degree ROUND = Degree.OPERATION.sub(0);

  InnerLock {
    requireNonNull(lock, "the supplier of parts returned null");
  }

  Outcome acquire(Aux eta, Aux kappa, WaitLimit limit) {
    if (!Ghost.ENABLED) {
      return take(eta, kappa, limit);
    }
    Aux outerEta = Ghost.bind(eta);
    Aux outerKappa = Ghost.bind(kappa);
    Outcome[] outcome = new Outcome[1];
    Ghost.asPart(
        () -> {
          outcome[0] = take(outerEta, outerKappa, limit);
          return true;
        });
    return outcome[0];
  }

  private Outcome take(Aux eta, Aux kappa, WaitLimit limit) {
    if (lock instanceof AbstractAuxLock ours) {
      // The interface cannot say when a thread has queued, or that an interrupt was cleared. Any
      // other part serves as well, but has only one signalled thread in its queue at a time.
      return ours.acquire(eta, kappa, limit);
    }
    try {
      switch (limit.mode()) {
        case UNLIMITED -> lock.acquire(eta, kappa);
        case INTERRUPTIBLE -> lock.acquireInterruptibly(eta, kappa);
        case TIMED -> {
          return Outcome.of(lock.tryAcquire(eta, kappa, limit.remainingNanos(), NANOSECONDS));
        }
        case NONE -> {
          return Outcome.of(lock.tryAcquire(kappa));
        }
      }
      return Outcome.SUCCEEDED;
    } catch (InterruptedException e) {
      return Outcome.INTERRUPTED;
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
