package org.fuellock.simulator.locks;

import java.util.concurrent.locks.Lock;
import org.fuellock.simulator.cell.Contender;
import org.fuellock.simulator.cell.LockFactory;

/** Locks that try the rewriting. */
public final class Oddities {
  private Oddities() {}

  /** Excludes through a synchronized method, an array and a static field, and can be made once. */
  public static final class Monitor extends SpinningLock implements LockFactory {
    private static int made;
    private final long[] held = new long[1];

    @Override
    public Lock create(Contender contender, int cohorts) {
      if (made++ != 0) {
        throw new IllegalStateException("static state leaked from another cell");
      }
      return this;
    }

    @Override
    public void lock() {
      while (!take()) {
        Thread.yield();
      }
    }

    private synchronized boolean take() {
      boolean wasFree = held[0] == 0;
      held[0] = 1;
      return wasFree;
    }

    @Override
    public synchronized void unlock() {
      held[0] = 0;
    }
  }

  /** Tests and sets in two steps. */
  public static final class Racy extends SpinningLock implements LockFactory {
    private volatile boolean held;

    @Override
    public Lock create(Contender contender, int cohorts) {
      return this;
    }

    @Override
    public void lock() {
      while (held) {
        Thread.onSpinWait();
      }
      held = true;
    }

    @Override
    public void unlock() {
      held = false;
    }
  }
}
