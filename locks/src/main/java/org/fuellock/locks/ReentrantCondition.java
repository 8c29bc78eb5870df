package org.fuellock.locks;

import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Resource.Claim;
import org.fuellock.locks.internal.waiting.ConditionQueue;
import org.fuellock.locks.internal.waiting.Outcome;
import org.fuellock.locks.internal.waiting.WaitQueue;
import org.fuellock.locks.internal.waiting.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * A condition of a {@link ReentrantCohortLock}. A signal moves the waiter straight into the lock's
 * queue. Its name and its one field are a serialized form; a copy has no waiters and no ghost code.
 */
final class ReentrantCondition extends ConditionQueue implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ReentrantCohortLock lock;

  ReentrantCondition(ReentrantCohortLock lock, Aux eta) {
    super(eta);
    this.lock = lock;
  }

  boolean belongsTo(ReentrantCohortLock other) {
    return lock == other;
  }

  WaitQueue waitersSeenByHolder() {
    requireHeld();
    return waiters();
  }

  @Override
  protected void requireHeld() {
    lock.requireOwner();
  }

  @Override
  protected Claim reclaim() {
    return lock.resource.reclaim();
  }

  @Override
  protected int releaseAll() {
    return lock.releaseAll();
  }

  @Override
  protected WaitQueue returning() {
    return lock.contention().queue();
  }

  @Override
  protected Outcome retake(@Nullable Waiter place, int holdCount, Claim claim) {
    return lock.retake(place, holdCount, claim);
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    if (lock == null) {
      throw new InvalidObjectException("a condition has no lock");
    }
  }
}
