package org.fuellock.examples.plain;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;

/** The bell rings before anyone listens, and the listener does not look whether the parcel came. */
public final class LostWakeUp {

  private LostWakeUp() {}

  public static void main(String... args) throws InterruptedException {
    run(Locks.JDK);
  }

  @SuppressWarnings("WaitNotInLoop")
  public static void run(Locks locks) throws InterruptedException {
    Lock door = locks.newLock("door");
    Condition bell = door.newCondition();
    Thread courier = new Thread(() -> ring(door, bell), "courier");
    courier.start();
    courier.join(); // Makes the unlucky schedule certain.
    door.lock();
    try {
      bell.await();
    } finally {
      door.unlock();
    }
  }

  private static void ring(Lock door, Condition bell) {
    door.lock();
    try {
      bell.signalAll();
    } finally {
      door.unlock();
    }
  }
}
