package org.fuellock.programs;

import java.util.concurrent.Phaser;
import java.util.concurrent.locks.Lock;
import org.fuellock.locks.CohortLock;
import org.fuellock.locks.ReentrantCohortLock;
import org.fuellock.locks.SpinLock;
import org.fuellock.locks.TicketLock;

/** Faults with Fuellock's locks, none of which throws without the agent. */
final class OwnLocks {
  private OwnLocks() {}

  static void commitsEveryFault() throws Exception {
    Lock lock = newLock();
    Lock other = newLock();
    Orders.nest(lock, other);
    Orders.nest(other, lock);

    Lock abandoned = newLock();
    Kit.start("holder", abandoned::lock).join();
    Thread waiter = Kit.daemon(abandoned::lock);
    waiter.start();

    Lock left = newLock();
    Lock right = newLock();
    Phaser both = new Phaser(2);
    Thread one = inCycle(left, both, right);
    Thread two = inCycle(right, both, left);

    if (!(lock instanceof ReentrantCohortLock)) {
      lock.lock();
      Kit.start("unlocker", lock::unlock).join();
      Orders.nest(lock, new Object());
    }
    Kit.pause();
    Kit.pause();
    System.out.println("blocked " + (waiter.isAlive() && one.isAlive() && two.isAlive()));
  }

  private static Thread inCycle(Lock first, Phaser both, Lock second) {
    Thread thread =
        Kit.daemon(
            () -> {
              first.lock();
              both.arriveAndAwaitAdvance();
              second.lock();
            });
    thread.start();
    return thread;
  }

  private static Lock newLock() {
    return switch (System.getProperty("lock")) {
      case "spin" -> new SpinLock();
      case "ticket" -> new TicketLock();
      case "cohort" -> new CohortLock();
      default -> new ReentrantCohortLock();
    };
  }
}
