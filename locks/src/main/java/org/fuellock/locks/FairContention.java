package org.fuellock.locks;

import org.fuellock.ghost.Resource.Claim;

/**
 * Strict arrival order. A cohort lock with one cohort would be that too, but a signalled thread has
 * arrived when it is signalled, and only a {@link Line} can be joined on another's behalf. So
 * everybody stands in the returning line, and its first is the head.
 */
final class FairContention extends Contention {
  FairContention(LockWord word) {
    super(word);
  }

  @Override
  boolean acquire(Patience patience, Claim claim) {
    Waiter waiter = new Waiter();
    try (Parker parker = new Parker(waiter, word, patience)) {
      returning.add(waiter);
      while (!returning.isFirst(waiter)) {
        claim.watch();
        if (!parker.pause()) {
          return false;
        }
      }
      return backoff.trySpinning() || Head.compete(word, patience, claim);
    } finally {
      returning.remove(waiter);
      returning.wakeFirst(this);
    }
  }

  @Override
  void reacquire(Claim claim) {
    Head.compete(word, Patience.UNLIMITED, claim);
  }
}
