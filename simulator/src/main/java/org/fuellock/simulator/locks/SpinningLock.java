package org.fuellock.simulator.locks;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** A lock that never parks, and so shows what a machine allows. It can only lock and unlock. */
abstract class SpinningLock implements Lock {
  @Override
  public final void lockInterruptibly() {
    throw unsupported();
  }

  @Override
  public final boolean tryLock() {
    throw unsupported();
  }

  @Override
  public final boolean tryLock(long time, TimeUnit unit) {
    throw unsupported();
  }

  @Override
  public final Condition newCondition() {
    throw unsupported();
  }

  private UnsupportedOperationException unsupported() {
    return new UnsupportedOperationException("a lock that only spins has only lock and unlock");
  }
}
