package org.fuellock.simulator.cell;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.fuellock.simulator.engine.Hooks;

/** The count of a bounded buffer, on two conditions. The caller holds the lock. */
final class BoundedBuffer {
  private final Condition notFull;
  private final Condition notEmpty;
  private final int capacity;
  private int count;

  BoundedBuffer(Lock lock, int capacity) {
    this.notFull = lock.newCondition();
    this.notEmpty = lock.newCondition();
    this.capacity = capacity;
  }

  void putOrTake(boolean puts) {
    Hooks.read(this);
    while (count == (puts ? capacity : 0)) {
      (puts ? notFull : notEmpty).awaitUninterruptibly();
      Hooks.read(this);
    }
    Hooks.write(this);
    count += puts ? 1 : -1;
    (puts ? notEmpty : notFull).signal();
  }
}
