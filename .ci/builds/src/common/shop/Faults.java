package shop;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;

/** The hangs that each runner's tests have. */
final class Faults {
  private Faults() {}

  static void forgottenLatch() throws InterruptedException {
    new CountDownLatch(1).await();
  }

  /** Returns as if all were well once it is interrupted, as clean-up code often does. */
  static void swallowedInterrupt() {
    try {
      forgottenLatch();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  static void starvedPool() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    try {
      pool.submit(() -> pool.submit(() -> 1).get()).get();
    } finally {
      pool.shutdownNow();
    }
  }

  /** Nothing can free the caller from this. */
  static void monitorCycle() {
    Object stock = new Object();
    Object till = new Object();
    Phaser both = new Phaser(2);
    new Thread(() -> enter(till, both, stock), "refund").start();
    enter(stock, both, till);
  }

  /** Two other threads deadlock, while the caller waits for a limited time. */
  static void cycleAmongHelpers() throws InterruptedException {
    Thread sale = new Thread(Faults::monitorCycle, "sale");
    sale.start();
    sale.join(3_000);
  }

  private static void enter(Object outer, Phaser both, Object inner) {
    synchronized (outer) {
      both.arriveAndAwaitAdvance();
      synchronized (inner) {
        inner.notifyAll();
      }
    }
  }
}
