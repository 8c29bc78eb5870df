package org.fuellock.locks;

import org.fuellock.ghost.Aux;
import org.jspecify.annotations.Nullable;

/**
 * A client's κ, kept from throwing into the middle of an algorithm or into a helping thread. Its
 * caller throws the failure when the lock is in order again. The ghost mutex orders the two.
 */
final class CatchingKappa implements Aux {
  private final Aux kappa;
  private final Aux onFailure;
  private @Nullable Throwable failure;

  CatchingKappa(Aux kappa, Aux onFailure) {
    this.kappa = kappa;
    this.onFailure = onFailure;
  }

  @Override
  public void run() {
    try {
      kappa.run();
    } catch (Throwable t) {
      failure = t;
      onFailure.run();
    }
  }

  boolean failed() {
    return failure != null;
  }

  /** Throws what κ threw, as it is. */
  @SuppressWarnings("unchecked")
  <T extends Throwable> void rethrow() throws T {
    if (failure != null) {
      throw (T) failure;
    }
  }
}
