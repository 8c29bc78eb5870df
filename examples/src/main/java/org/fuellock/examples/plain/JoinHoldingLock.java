package org.fuellock.examples.plain;

import java.util.concurrent.locks.Lock;

/** A document is closed under its lock, and waits there for a last save that needs the lock. */
public final class JoinHoldingLock {

  private JoinHoldingLock() {}

  public static void main(String... args) throws InterruptedException {
    run(Locks.JDK);
  }

  public static void run(Locks locks) throws InterruptedException {
    Lock document = locks.newLock("document");
    Thread saver = new Thread(() -> save(document), "saver");
    document.lock();
    try {
      saver.start();
      saver.join();
    } finally {
      document.unlock();
    }
  }

  private static void save(Lock document) {
    document.lock();
    try {
      System.out.println("saved");
    } finally {
      document.unlock();
    }
  }
}
