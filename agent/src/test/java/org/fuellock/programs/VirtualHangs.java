package org.fuellock.programs;

import static org.fuellock.programs.Kit.startVirtual;
import static org.fuellock.programs.Kit.until;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.ReentrantLock;

/** Hangs that take virtual threads. */
public final class VirtualHangs {
  private static final int CROWD = 100_000;
  private static final ReentrantLock APPENDER = new ReentrantLock();

  private VirtualHangs() {}

  private static void log(Runnable write) {
    APPENDER.lock();
    try {
      write.run();
    } finally {
      APPENDER.unlock();
    }
  }

  /** An initialiser pins its thread on every JDK. */
  private static final class Pinned {
    static {
      log(() -> {});
    }
  }

  @Hangs(
      "Every carrier is pinned: * needs a carrier, and every carrier is pinned by *, which waits for ReentrantLock@*")
  static void pinnedCarrierStarvesTheHolder() throws Exception {
    Kit.heartbeat();
    System.setProperty("jdk.virtualThreadScheduler.parallelism", "1");
    Semaphore disk = new Semaphore(0);
    startVirtual(() -> log(disk::acquireUninterruptibly));
    until(disk::hasQueuedThreads);
    startVirtual(Pinned::new);
    until(APPENDER::hasQueuedThreads);
    disk.release();
    log(() -> {});
  }

  @Hangs(value = "Standstill: * waits for a CountDownLatch*", shows = ", and 99999 more like it")
  static void crowdAtALatch() throws Exception {
    CountDownLatch never = new CountDownLatch(1);
    Thread last = null;
    for (int i = 0; i < CROWD; i++) {
      last = startVirtual(never::await);
    }
    System.out.println(System.currentTimeMillis());
    last.join();
  }

  @Hangs("Deadlock: thread \"main\" joins *")
  static void cycleInACrowd() throws Exception {
    Kit.heartbeat();
    CountDownLatch later = new CountDownLatch(1);
    for (int i = 0; i < CROWD; i++) {
      startVirtual(later::await);
    }
    APPENDER.lock();
    System.out.println(System.currentTimeMillis());
    startVirtual(APPENDER::lock).join();
  }
}
