package org.fuellock.programs;

import java.util.concurrent.atomic.AtomicBoolean;

/** A spin lock with no ghost code. Any thread may release it. */
final class HomeMadeLock {
  private final AtomicBoolean held = new AtomicBoolean();

  void acquire() {
    while (!held.compareAndSet(false, true)) {
      Thread.onSpinWait();
    }
  }

  void release() {
    held.set(false);
  }
}
