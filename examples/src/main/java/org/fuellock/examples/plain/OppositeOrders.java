package org.fuellock.examples.plain;

import java.util.concurrent.locks.Lock;

/** Two threads nest two locks in opposite orders. They do not overlap, so this run ends. */
public final class OppositeOrders {

  private OppositeOrders() {}

  public static void main(String... args) throws InterruptedException {
    run(Locks.JDK);
  }

  public static void run(Locks locks) throws InterruptedException {
    Lock inbox = locks.newLock("inbox");
    Lock archive = locks.newLock("archive");
    Thread filer = new Thread(() -> move(inbox, archive), "filer");
    filer.start();
    filer.join();
    move(archive, inbox);
  }

  private static void move(Lock from, Lock to) {
    from.lock();
    try {
      to.lock();
      to.unlock();
    } finally {
      from.unlock();
    }
  }
}
