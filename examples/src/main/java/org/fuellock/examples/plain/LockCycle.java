package org.fuellock.examples.plain;

import java.util.concurrent.locks.Lock;

/** A sale locks the stock and then the till. An audit locks the till and then the stock. */
public final class LockCycle {

  private LockCycle() {}

  public static void main(String... args) {
    run(Locks.JDK);
  }

  public static void run(Locks locks) {
    Lock stock = locks.newLock("stock");
    Lock till = locks.newLock("till");
    Thread auditor = new Thread(() -> audit(till, stock), "auditor");
    stock.lock();
    try {
      auditor.start();
      letRunUntilItWaits(auditor);
      till.lock();
      till.unlock();
    } finally {
      stock.unlock();
    }
  }

  private static void audit(Lock till, Lock stock) {
    till.lock();
    try {
      stock.lock();
      stock.unlock();
    } finally {
      till.unlock();
    }
  }

  /** Fixes the schedule. Guava can miss a cycle whose two halves are made at the same moment. */
  private static void letRunUntilItWaits(Thread thread) {
    while (thread.getState() == Thread.State.RUNNABLE
        || thread.getState() == Thread.State.BLOCKED) {
      Thread.yield();
    }
  }
}
