package org.fuellock.programs;

import static org.fuellock.programs.Kit.start;
import static org.fuellock.programs.Kit.until;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Signal;
import org.fuellock.locks.ReentrantCohortLock;

/** Hangs that the wait-for graph proves, so that they are found while other threads run on. */
public final class Deadlocks {
  private static final Phaser BOTH_INSIDE = new Phaser(2);

  private Deadlocks() {}

  private static void meet() {
    BOTH_INSIDE.arriveAndAwaitAdvance();
  }

  @Hangs(
      value =
          "Deadlock: thread * waits for the monitor of Object@*, held by thread *, which waits for the monitor of Object@*",
      shows = {
        "holds the monitor of Object@*, taken\n*Deadlocks.nest(Deadlocks.java:",
        "Thread \"job\"\n  was started",
        "same order"
      })
  static void oppositeMonitors() {
    Object model = new Object();
    Object job = new Object();
    start("job", () -> nest(job, model));
    nest(model, job);
  }

  private static void nest(Object outer, Object inner) {
    synchronized (outer) {
      meet();
      synchronized (inner) {
        System.out.println("both");
      }
    }
  }

  private static final class Relay {
    synchronized void pass(Relay next) {
      if (next != null) {
        meet();
        next.pass(null);
      }
    }
  }

  @Hangs("Deadlock: * waits for the monitor of Deadlocks.Relay@*")
  static void synchronizedMethodsThatCallEachOther() {
    Relay logger = new Relay();
    Relay appender = new Relay();
    start("flusher", () -> appender.pass(logger));
    logger.pass(appender);
  }

  private static synchronized String force(Supplier<String> lazy) {
    return lazy.get();
  }

  @Hangs(
      value = "Deadlock: *the monitor of Collections.SynchronizedMap@*",
      shows = "holds the monitor of Deadlocks.class")
  static void classMonitorAndSynchronizedMap() {
    Map<String, String> types = Collections.synchronizedMap(new HashMap<>());
    Function<String, String> describe =
        name -> {
          meet();
          return force(() -> name);
        };
    start("back end", () -> types.computeIfAbsent("A", describe));
    force(
        () -> {
          meet();
          return types.get("B");
        });
  }

  @Hangs(
      value = "Deadlock: *ReentrantLock@*",
      shows = "holds ReentrantLock@*, taken\n*Deadlocks.lockAndMonitor(Deadlocks.java:")
  static void lockAndMonitor() {
    ReentrantLock lock = new ReentrantLock();
    Object monitor = new Object();
    start(
        "other",
        () -> {
          synchronized (monitor) {
            meet();
            lock.lock();
          }
        });
    lock.lock();
    meet();
    synchronized (monitor) {
      lock.unlock();
    }
  }

  @Hangs(
      value =
          "Deadlock: thread \"main\" asks for the write lock of * while it holds the read lock.",
      shows = "cannot be upgraded")
  static void readToWriteUpgrade() {
    ReadWriteLock lock = new ReentrantReadWriteLock();
    lock.readLock().lock();
    lock.writeLock().lock();
  }

  @Hangs(
      value = "Deadlock: *the read lock of *, behind thread \"writer\"*",
      shows = "holds the read lock of")
  static void readerBehindAQueuedWriter() throws Exception {
    ReentrantReadWriteLock lock = new ReentrantReadWriteLock();
    start(
        "passing reader",
        () -> {
          lock.readLock().lock();
          meet();
          meet();
          lock.readLock().unlock();
        });
    meet();
    lock.readLock().lock();
    meet();
    start("writer", () -> lock.writeLock().lock());
    until(lock::hasQueuedThreads);
    start("helper", () -> lock.readLock().lock()).join();
  }

  @Hangs(
      value =
          "Thread \"main\" would wait for ever for ReentrantLock@*: thread \"loader\" died without unlocking it, on java.lang.IllegalStateException: no disk.",
      shows = "still holds ReentrantLock@*, taken\n*Deadlocks.lambda$holderDies")
  static void holderDies() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    Kit.Body load =
        () -> {
          lock.lock();
          throw new IllegalStateException("no disk");
        };
    start("loader", load).join();
    lock.lock();
  }

  @Hangs("* the write lock of *: thread \"reader\" ended without unlocking it.")
  static void readerEnds() throws Exception {
    ReadWriteLock lock = new ReentrantReadWriteLock();
    lock.readLock().lock();
    start("reader", () -> lock.readLock().lock()).join();
    lock.readLock().unlock();
    lock.writeLock().lock();
  }

  @Hangs(
      value =
          "*: the task from Deadlocks.taskLeavesAHoldOnABusyWorker(*) on thread * ended without unlocking it.",
      shows = "and taken again")
  static void taskLeavesAHoldOnABusyWorker() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    ScheduledExecutorService pool = Executors.newScheduledThreadPool(1);
    Runnable leak =
        () -> {
          lock.lock();
          lock.lock();
          lock.unlock();
        };
    pool.submit(leak).get();
    pool.scheduleAtFixedRate(() -> {}, 0, 5, TimeUnit.MILLISECONDS);
    lock.lock();
  }

  @Hangs("*: a task on thread * ended without unlocking it.")
  static void taskLeavesAHoldThatNoHookSaw() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    Executors.newFixedThreadPool(1).submit(lock::lock).get();
    lock.lock();
  }

  @Hangs(
      value = "Deadlock: thread \"reconnector\" joins itself.",
      shows = "Thread \"main\"\n  joins thread \"reconnector\"")
  static void threadJoinsItself() throws Exception {
    start("reconnector", () -> Thread.currentThread().join()).join();
  }

  @Hangs(
      value = "Deadlock: thread \"main\" joins thread \"worker\", which waits for ReentrantLock@*",
      shows = "release the locks that it needs")
  static void joinOfASignalledWaiter() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    Condition stop = lock.newCondition();
    Kit.Body work =
        () -> {
          lock.lock();
          meet();
          stop.await();
        };
    Thread worker = start("worker", work);
    meet();
    lock.lock();
    stop.signal();
    worker.join();
  }

  private static final class Registry {
    static {
      meet();
      Driver.load();
    }

    static void register() {}
  }

  private static final class Driver {
    static {
      meet();
      Registry.register();
    }

    static void load() {}
  }

  @Hangs("Deadlock in class initialisation: * needs class Deadlocks.*, being initialised by *")
  static void initialisersThatUseEachOther() {
    start("other connection", () -> Driver.load());
    Registry.register();
  }

  private static void newCircle() {
    new Circle();
  }

  private static class Shape {
    static {
      start("other", Deadlocks::newCircle);
      Kit.unchecked(Kit::pause).run();
      new Circle();
    }
  }

  private static final class Circle extends Shape {
    static final Object UNIT = new Object();
  }

  @Hangs(
      "Deadlock in class initialisation: *needs class Deadlocks.Circle, being initialised by thread \"other\"*")
  static void superclassMakesItsSubclass() {
    new Shape();
  }

  private static final class Settings {
    static {
      Runnable read = () -> new Settings();
      CompletableFuture.runAsync(read, Executors.newCachedThreadPool()).join();
    }
  }

  @Hangs("Deadlock in class initialisation: * which waits for the task from *")
  static void initialiserWaitsForItsOwnLambda() {
    new Settings();
  }

  @Hangs(
      value =
          "Deadlock at exit: thread \"main\" is exiting the JVM and waits for the shutdown hook thread \"hook\"*",
      shows = "System.exit waits")
  static void exitUnderAMonitor() {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> force(() -> "stopped"), "hook"));
    synchronized (Deadlocks.class) {
      System.exit(0);
    }
  }

  @Hangs(
      value =
          "Pool starvation: all 2 workers of the pool made at Deadlocks.poolStarvation(*) wait for tasks that are queued in it.",
      shows = {", and 1 more like it\n  runs a task, submitted", "Thread \"main\""})
  static void poolStarvation() throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(2);
    Callable<String> job =
        () -> {
          meet();
          return pool.submit(() -> "dependency").get();
        };
    pool.invokeAll(List.of(job, job));
  }

  @Hangs(
      "Pool starvation: the only worker of the pool made at * waits for a task that is queued in it.")
  static void starvationThroughAStage() {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    Supplier<Integer> inner =
        () -> CompletableFuture.supplyAsync(() -> "x", pool).thenApply(String::length).join();
    CompletableFuture.supplyAsync(inner, pool).join();
  }

  @Hangs("Pool starvation: * is stuck: *")
  static void twoPoolsThatCallEachOther() throws Exception {
    ExecutorService front = Executors.newSingleThreadExecutor();
    ExecutorService back = Executors.newSingleThreadExecutor();
    front.submit(() -> back.submit(() -> front.submit(() -> 1).get()).get()).get();
  }

  @Hangs(
      "Deadlock: thread \"main\" waits for *, running on *, which waits for the monitor of Deadlocks.class*")
  static void forkJoinTaskNeedsTheJoinersMonitor() throws Exception {
    synchronized (Deadlocks.class) {
      Callable<String> task =
          () -> {
            meet();
            return force(() -> "done");
          };
      Future<String> future = new ForkJoinPool(1).submit(task);
      meet();
      future.get();
    }
  }

  @Hangs(
      "Thread \"main\" would wait for ever for the task from *: it was dropped by shutdownNow() at Deadlocks.futureOfADroppedTask(*).")
  static void futureOfADroppedTask() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    pool.execute(Kit.unchecked(() -> new CountDownLatch(1).await()));
    Future<?> queued = pool.submit(() -> {});
    pool.shutdownNow();
    queued.get();
  }

  @Hangs("*: it was rejected by its pool at Deadlocks.futureOfADiscardedTask(*).")
  static void futureOfADiscardedTask() throws Exception {
    ExecutorService pool =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(1),
            new ThreadPoolExecutor.DiscardOldestPolicy());
    pool.execute(Deadlocks::meet);
    Future<?> oldest = pool.submit(() -> {});
    pool.execute(() -> {});
    oldest.get();
  }

  @Hangs(
      value = "Deadlock: *lock \"stock\", held by thread \"main\"*",
      shows = "holds lock \"stock\", taken\n*Deadlocks.fuellockAndMonitor(")
  static void fuellockAndMonitor() {
    Lock stock = new ReentrantCohortLock("stock");
    start(
        "other",
        () ->
            force(
                () -> {
                  meet();
                  stock.lock();
                  return "";
                }));
    stock.lock();
    meet();
    force(() -> "");
  }

  @Hangs("Deadlock: *signal \"loaded\", owed by thread *")
  static void signalAndMonitor() throws Exception {
    CountDownLatch latch = new CountDownLatch(1);
    Signal loaded = Ghost.newSignal("loaded");
    synchronized (Deadlocks.class) {
      Ghost.fork(() -> force(() -> ""), loaded);
      Ghost.await(loaded, nanos -> latch.await(nanos, TimeUnit.NANOSECONDS));
    }
  }
}
