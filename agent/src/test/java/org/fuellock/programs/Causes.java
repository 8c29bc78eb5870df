package org.fuellock.programs;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;

/** Certain hangs whose reports must name a cause that is easily lost. */
public final class Causes {
  private static String absent;

  private Causes() {}

  private static final CountDownLatch STOLEN = new CountDownLatch(1);

  private static final class Sums {
    static final int SUM = IntStream.range(0, 8).parallel().map(Causes::square).sum();

    static int of(int value) {
      return value;
    }
  }

  /** Holds the initialiser back until a worker has taken a part. */
  private static int square(int value) {
    if (ForkJoinTask.inForkJoinPool()) {
      STOLEN.countDown();
    }
    Kit.unchecked(STOLEN::await).run();
    return Sums.of(value * value);
  }

  private static final Semaphore GO = new Semaphore(0);

  /** An initialiser pins its thread on every JDK. */
  private static final class Gate {
    static {
      GO.acquireUninterruptibly();
    }
  }

  @Hangs(
      "Deadlock in class initialisation: * needs class Causes.Sums, being initialised by thread \"main\", which waits for a part of a parallel stream, *. See *Causes$Sums.<clinit>(*")
  static void aParallelStreamInAnInitialiser() {
    Kit.heartbeat();
    System.out.println(Sums.SUM);
  }

  private static void awaitFailed(Kit.Body task) throws InterruptedException {
    CountDownLatch done = new CountDownLatch(1);
    Kit.daemonPool(1)
        .submit(
            () -> {
              task.run();
              done.countDown();
              return null;
            });
    done.await();
  }

  @Hangs(
      value =
          "Standstill: * failed with java.lang.reflect.InvocationTargetException, caused by java.lang.NullPointerException: Cannot invoke \"String.length()\" because *absent\" is null. See Causes.awaitFailed(*).",
      shows = "Causes.measure(")
  static void theRootCauseKeepsItsMessage() throws Exception {
    awaitFailed(() -> Causes.class.getDeclaredMethod("measure").invoke(null));
  }

  static int measure() {
    return absent.length();
  }

  /** Needs JDK 21. */
  static void everyCarrierIsPinned() throws Exception {
    System.setProperty("jdk.virtualThreadScheduler.parallelism", "1");
    Thread pinned = Kit.startVirtual(Gate::new);
    Kit.until(GO::hasQueuedThreads);
    Kit.startVirtual(GO::release);
    pinned.join();
  }
}
