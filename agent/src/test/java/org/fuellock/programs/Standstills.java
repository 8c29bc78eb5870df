package org.fuellock.programs;

import static org.fuellock.programs.Kit.start;

import java.util.List;
import java.util.Timer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.StampedLock;

/** Hangs that have no edge in the wait-for graph, and are certain as nothing else can run. */
public final class Standstills {
  private Standstills() {}

  @Hangs(
      value =
          "Standstill: thread \"selector\" waits for a CountDownLatch*; the task from *, which was probably to count it down, was dropped by shutdownNow() at Standstills.cleanUpIsDropped(*).",
      shows = "Thread \"main\"\n  joins thread \"selector\"")
  static void cleanUpIsDropped() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    CountDownLatch closed = new CountDownLatch(1);
    pool.execute(Kit.unchecked(() -> new CountDownLatch(1).await()));
    pool.execute(closed::countDown);
    Thread selector = start("selector", closed::await);
    pool.shutdownNow();
    selector.join();
  }

  private static String fail(String why) {
    throw new NoClassDefFoundError(why);
  }

  @Hangs(
      value =
          "Standstill: thread \"main\" waits for a CompletableFuture; * probably to complete it, failed with java.lang.NoClassDefFoundError: solver.",
      shows = "Standstills.fail(")
  static void futureMissesAnError() {
    CompletableFuture<String> result = new CompletableFuture<>();
    Executors.newCachedThreadPool().execute(() -> result.complete(fail("solver")));
    result.join();
  }

  @Hangs("Standstill: * failed with java.lang.NoClassDefFoundError: the cause.")
  static void theFailureThatCapturedTheLatchIsBlamed() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    CountDownLatch done = new CountDownLatch(1);
    pool.submit(
        () -> {
          fail("the cause");
          done.countDown();
        });
    pool.submit(() -> fail("unrelated"));
    done.await();
  }

  @Hangs(
      "Standstill: thread \"main\" waits for a notify on Object@*; thread \"first request\", which was probably to notify it, died of java.lang.NoClassDefFoundError: template.")
  static void loaderDiesWithoutNotifying() throws Exception {
    Object entry = new Object();
    start("first request", () -> fail("template"));
    synchronized (entry) {
      entry.wait();
    }
  }

  @Hangs(
      value = "Standstill: *; 5 permits taken and 2 released, so permits have probably leaked.",
      shows = "permits were taken, last by thread \"main\"\n*Standstills.permitsLeak(")
  static void permitsLeak() {
    Semaphore inFlight = new Semaphore(3);
    while (true) {
      inFlight.acquireUninterruptibly();
      inFlight.acquireUninterruptibly();
      CompletableFuture.runAsync(inFlight::release).join();
    }
  }

  @Hangs(
      value =
          "Standstill: thread \"reader\" waits for a signal on a condition; the last wake-up, at Standstills.oneSignalForTwo(*), was for one waiter only*",
      shows = "signalAll()")
  static void oneSignalForTwo() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    Condition filled = lock.newCondition();
    CountDownLatch inside = new CountDownLatch(2);
    Kit.Body read =
        () -> {
          lock.lock();
          inside.countDown();
          filled.awaitUninterruptibly();
          lock.unlock();
        };
    List<Thread> readers = List.of(start("reader", read), start("reader", read));
    inside.await();
    lock.lock();
    filled.signal();
    lock.unlock();
    for (Thread reader : readers) {
      reader.join();
    }
  }

  @Hangs(
      value = "Standstill: * cannot start because all 2 workers of the pool made at * are waiting.",
      shows = "That pool has 1 task queued.")
  static void barrierLargerThanItsPool() throws Exception {
    CyclicBarrier barrier = new CyclicBarrier(3);
    Callable<Integer> party = barrier::await;
    Executors.newFixedThreadPool(2).invokeAll(List.of(party, party, party));
  }

  @Hangs(
      "Standstill: thread \"main\" waits for an item from a LinkedBlockingQueue; thread \"producer\", which is probably to put one in, waits for the monitor of *")
  static void waitWhileHoldingWhatTheProducerNeeds() throws Exception {
    BlockingQueue<String> queue = new LinkedBlockingQueue<>();
    synchronized (queue) {
      Kit.Body produce =
          () -> {
            synchronized (queue) {
              queue.add("item");
            }
          };
      start("producer", produce);
      queue.take();
    }
  }

  @Hangs(
      value =
          "Standstill: thread \"main\" waits for a StampedLock; no thread that could unlock it can ever run again.",
      shows = "not reentrant")
  static void stampedLockTwiceBesideIdleThreads() throws Exception {
    new Timer();
    Executors.newCachedThreadPool().submit(() -> {}).get();
    new ForkJoinPool(2).submit(() -> {}).get();
    Executors.newScheduledThreadPool(1).schedule(() -> {}, 1, TimeUnit.HOURS).cancel(false);
    StampedLock lock = new StampedLock();
    lock.writeLock();
    lock.writeLock();
  }

  @Hangs("Standstill: thread \"main\" waits for a CountDownLatch*")
  static void aShutdownHookThatWakesNobody() throws Exception {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("bye")));
    new CountDownLatch(1).await();
  }

  @Hangs("Standstill: thread \"main\" joins itself; *")
  static void mainStaysAliveForNothing() throws Exception {
    Thread.currentThread().join();
  }

  @Hangs("Standstill: thread \"consumer\" waits for an item from a SynchronousQueue; *")
  static void consumerOutlivesMain() {
    new Thread(Kit.unchecked(new SynchronousQueue<>()::take), "consumer").start();
  }

  @Hangs(
      "The JVM cannot exit: main has ended, but * the pool made at Standstills.poolIsNeverShutDown(*) was never shut down.")
  static void poolIsNeverShutDown() {
    Executors.newFixedThreadPool(1).execute(() -> {});
  }

  @Hangs("Deadlock: thread \"main\" joins thread \"other\", which waits for ReentrantLock@*")
  static void interruptibleCycleThatNobodyBreaks() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    lock.lock();
    start("other", lock::lockInterruptibly).join();
  }
}
