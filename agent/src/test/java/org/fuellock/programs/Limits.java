package org.fuellock.programs;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.fuellock.programs.Kit.start;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;

/** Waits whose time limits will never be reached. */
public final class Limits {
  private Limits() {}

  private static ExecutorService stuckPool() {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    pool.submit(() -> new LinkedBlockingQueue<>().take());
    return pool;
  }

  @Hangs(value = "Standstill: *", shows = "ThreadPoolExecutor.awaitTermination(")
  static void awaitsTermination() throws Exception {
    ExecutorService pool = stuckPool();
    pool.shutdown();
    pool.awaitTermination(Long.MAX_VALUE, NANOSECONDS);
  }

  /** Needs JDK 19. */
  static void closesAPool() throws Exception {
    ((AutoCloseable) stuckPool()).close();
  }

  @Hangs("Standstill: thread \"main\" waits for a CountDownLatch*")
  static void pollsALatchEvery68Years() throws Exception {
    CountDownLatch latch = new CountDownLatch(1);
    while (!latch.await(Integer.MAX_VALUE, SECONDS)) {}
  }

  @Hangs("Standstill: thread \"main\" is parked*")
  static void parksUntilTheEndOfTime() {
    while (true) {
      LockSupport.parkUntil(Long.MAX_VALUE);
    }
  }

  @Hangs("Standstill: thread \"main\" waits for a notify on Object@*")
  static void waitsOnAMonitor() throws Exception {
    Object monitor = new Object();
    synchronized (monitor) {
      monitor.wait(Long.MAX_VALUE);
    }
  }

  @Hangs("Standstill: thread \"sleeper\" sleeps*")
  static void joinsASleeper() throws Exception {
    start("sleeper", () -> Thread.sleep(Long.MAX_VALUE)).join(Long.MAX_VALUE);
  }

  @Hangs("Pool starvation: *")
  static void starvesItsPool() throws Exception {
    Kit.heartbeat();
    ExecutorService pool = Executors.newFixedThreadPool(1);
    pool.submit(() -> pool.submit(() -> {}).get(Long.MAX_VALUE, DAYS)).get(Long.MAX_VALUE, DAYS);
  }

  /** Each wait without a limit ends by an exception, and the next has a limit in the JDK's code. */
  static void realLimitsAfterEndlessOnes() throws Exception {
    Object monitor = new Object();
    Thread helper =
        start(
            "helper",
            () -> {
              synchronized (monitor) {
                interrupted(() -> monitor.wait(Long.MAX_VALUE));
                interrupted(() -> Thread.currentThread().join(Long.MAX_VALUE));
                interrupted(() -> new CountDownLatch(1).await(Long.MAX_VALUE, DAYS));
                NANOSECONDS.timedWait(monitor, Kit.A_WHILE_MILLIS * 1_000_000);
              }
              Thread.currentThread().join(Kit.A_WHILE_MILLIS);
              new CountDownLatch(1).await(Kit.A_WHILE_MILLIS * 1_000_000, NANOSECONDS);
            });
    helper.join();
  }

  private static void interrupted(Kit.Body wait) throws Exception {
    Thread.currentThread().interrupt();
    try {
      wait.run();
    } catch (InterruptedException expected) {
      return;
    }
    throw new AssertionError();
  }

  /** A child sends the signal, and is not waited for, so no thread here can be seen to go on. */
  static void mainSleepsUntilItIsKilled() throws Exception {
    String kill = "(sleep 2; kill " + ProcessHandle.current().pid() + ") >/dev/null 2>&1 &";
    new ProcessBuilder("sh", "-c", kill).start().waitFor();
    Thread.sleep(Long.MAX_VALUE);
  }
}
