package org.fuellock.examples.plain;

import java.util.concurrent.locks.Lock;

/** An importer throws between lock and unlock, and ends with the lock held. */
public final class DeadHolder {

  private DeadHolder() {}

  public static void main(String... args) throws InterruptedException {
    run(Locks.JDK);
  }

  public static void run(Locks locks) throws InterruptedException {
    Lock prices = locks.newLock("prices");
    Thread importer = new Thread(() -> setPrice(prices, "12,50"), "importer");
    importer.start();
    importer.join();
    setPrice(prices, "12.50");
  }

  private static void setPrice(Lock prices, String price) {
    prices.lock();
    System.out.println("price " + Double.parseDouble(price));
    prices.unlock();
  }
}
