package org.fuellock.programs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.fuellock.programs.Kit.A_WHILE_MILLIS;
import static org.fuellock.programs.Kit.pause;
import static org.fuellock.programs.Kit.start;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.Phaser;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;

/** Programs that end, though for a while each looks much like a hang. */
public final class Correct {
  private static volatile boolean ready;

  private static boolean guarded;

  private Correct() {}

  private static void nest(Lock outer, Runnable between, Lock inner) {
    outer.lock();
    between.run();
    inner.lock();
    inner.unlock();
    outer.unlock();
  }

  static void oppositeOrdersThatCannotMeet() throws Exception {
    Lock gate = new ReentrantLock();
    Lock a = new ReentrantLock();
    Lock b = new ReentrantLock();
    Thread gated = start("gated", () -> nest(gate, () -> nest(a, () -> {}, b), gate));
    nest(gate, () -> nest(b, () -> {}, a), gate);
    gated.join();

    Lock readA = new ReentrantReadWriteLock().readLock();
    Lock readB = new ReentrantReadWriteLock().readLock();
    Runnable meet = new Phaser(2)::arriveAndAwaitAdvance;
    Thread reader = start("reader", () -> nest(readA, meet, readB));
    nest(readB, meet, readA);
    reader.join();
  }

  static void slowHolder() throws Exception {
    Lock lock = new ReentrantLock();
    CountDownLatch held = new CountDownLatch(1);
    Kit.Body hold =
        () -> {
          held.countDown();
          pause();
        };
    start("holder", () -> nest(lock, Kit.unchecked(hold), lock));
    held.await();
    nest(lock, () -> {}, lock);
  }

  static void commonPoolDeliversBesideIdleWorkers() throws Exception {
    Kit.daemonPool(2).submit(() -> {}).get();
    CountDownLatch done = new CountDownLatch(1);
    ForkJoinPool.commonPool()
        .execute(
            Kit.unchecked(
                () -> {
                  pause();
                  done.countDown();
                }));
    done.await();
  }

  static void schedulerThenTimerThenDelayedStage() throws Exception {
    ScheduledExecutorService scheduler = Executors.newSingleThreadScheduledExecutor();
    scheduler.schedule(() -> {}, A_WHILE_MILLIS, MILLISECONDS).get();
    scheduler.shutdown();
    CountDownLatch due = new CountDownLatch(1);
    TimerTask tick =
        new TimerTask() {
          @Override
          public void run() {
            due.countDown();
          }
        };
    new Timer(true).schedule(tick, A_WHILE_MILLIS);
    due.await();
    CompletableFuture.runAsync(
            () -> {}, CompletableFuture.delayedExecutor(A_WHILE_MILLIS, MILLISECONDS))
        .join();
  }

  /** While the child sleeps, no thread of this JVM does. */
  static void socketThenChildProcess() throws Exception {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try (ServerSocket server = new ServerSocket(0, 1, loopback);
        Socket client = new Socket(loopback, server.getLocalPort())) {
      Kit.Body read =
          () -> {
            client.setSoTimeout((int) A_WHILE_MILLIS);
            try {
              client.getInputStream().read();
            } catch (SocketTimeoutException expected) {
              // Nobody writes.
            }
          };
      start("reader", read).join();
    }
    new ProcessBuilder("sleep", "1").start().onExit().join();
  }

  static void flagWaitAndHandoff() throws Exception {
    Spins.flagWait(Kit.unchecked(Kit::pause));
    Spins.handoff(true);
  }

  /** Each wait is short, but a look finds nothing else. */
  static void pollersThatTakeTurns() throws Exception {
    AtomicInteger turn = new AtomicInteger();
    int end = (int) A_WHILE_MILLIS / 4 * 2;
    Thread odd = start("odd", () -> takeTurns(turn, 1, end));
    takeTurns(turn, 0, end);
    odd.join();
  }

  private static void takeTurns(AtomicInteger turn, int first, int end) throws Exception {
    for (int mine = first; mine < end; mine += 2) {
      while (turn.get() != mine) {
        Thread.sleep(4);
      }
      turn.incrementAndGet();
    }
  }

  static void pollsThatTheClockEnds() throws Exception {
    long deadline = System.nanoTime() + MILLISECONDS.toNanos(A_WHILE_MILLIS);
    Kit.until(() -> ready || System.nanoTime() - deadline > 0);
    ExecutorService pool =
        new ThreadPoolExecutor(0, 1, A_WHILE_MILLIS, MILLISECONDS, new SynchronousQueue<>());
    Thread worker = pool.submit(Thread::currentThread).get();
    while (worker.isAlive()) {
      Thread.sleep(1);
    }
  }

  /** It changes only a local, to constants. */
  static void pollThatStepsToItsEnd() throws Exception {
    int step = 0;
    while (!ready && step != 3) {
      Thread.sleep(A_WHILE_MILLIS / 3);
      step = step == 0 ? 1 : step == 1 ? 2 : 3;
    }
  }

  static void plainFieldUnderTimedWaits() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    Condition never = lock.newCondition();
    Kit.Body set =
        () -> {
          Thread.sleep(100);
          nest(lock, () -> guarded = true, lock);
        };
    start("setter", set);
    lock.lock();
    while (!guarded) {
      never.await(1, MILLISECONDS);
    }
    lock.unlock();
  }

  private static class Gate {
    boolean isOpen() {
      return ready;
    }
  }

  private static final class TimedGate extends Gate {
    final long deadline = System.nanoTime() + MILLISECONDS.toNanos(A_WHILE_MILLIS);

    TimedGate() {}

    @Override
    boolean isOpen() {
      return System.nanoTime() - deadline > 0;
    }
  }

  private static void pass(Gate gate) throws Exception {
    while (!gate.isOpen()) {
      Thread.sleep(1);
    }
  }

  /** The loop is a wait when it is first run, and is none once the second class is loaded. */
  static void pollOfAnOverrideThatComesLater() throws Exception {
    ready = true;
    pass(new Gate());
    pass(
        (Gate)
            Class.forName(Correct.class.getName() + "$TimedGate")
                .getDeclaredConstructor()
                .newInstance());
  }

  static void cycleThatAnInterruptBreaks() throws Exception {
    ReentrantLock lock = new ReentrantLock();
    lock.lock();
    Thread other = start("other", lock::lockInterruptibly);
    start(
        "watchdog",
        () -> {
          pause();
          other.interrupt();
        });
    other.join();
  }

  static void starvationThatATimeLimitEnds() {
    ExecutorService pool = Kit.daemonPool(1);
    Supplier<String> inner =
        () ->
            CompletableFuture.supplyAsync(() -> "late", pool)
                .completeOnTimeout("default", A_WHILE_MILLIS, MILLISECONDS)
                .join();
    CompletableFuture.supplyAsync(inner, pool).join();
  }

  static void poolThatGrows() throws Exception {
    ExecutorService pool =
        new ThreadPoolExecutor(1, 2, 1, MILLISECONDS, new ArrayBlockingQueue<>(1));
    Future<?> outer = pool.submit(() -> pool.submit(() -> {}).get());
    pause();
    pool.execute(() -> {});
    outer.get();
    pool.shutdown();
  }

  static void droppedTasksThatAreRunLater() throws Exception {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    pool.execute(Kit.unchecked(() -> new CountDownLatch(1).await()));
    Future<?> queued = pool.submit(() -> {});
    start(
        "closer",
        () -> {
          List<Runnable> left = pool.shutdownNow();
          pause();
          left.forEach(Runnable::run);
        });
    queued.get();
  }

  static void workerWhoseKeepAliveEnds() throws Exception {
    ExecutorService pool =
        new ThreadPoolExecutor(0, 1, A_WHILE_MILLIS, MILLISECONDS, new SynchronousQueue<>());
    pool.submit(Thread::currentThread).get().join();
    pool.execute(() -> {});
  }

  private static final class Slow {
    static {
      Kit.unchecked(Kit::pause).run();
    }
  }

  static void slowInitialiser() throws Exception {
    Thread other = start("other", Slow::new);
    new Slow();
    other.join();
  }

  static void pingPongWithNoPause() throws Exception {
    Object ball = new Object();
    long end = System.nanoTime() + MILLISECONDS.toNanos(A_WHILE_MILLIS);
    Kit.Body play =
        () -> {
          synchronized (ball) {
            while (System.nanoTime() - end < 0) {
              ball.notify();
              ball.wait();
            }
            ball.notify();
          }
        };
    List<Thread> players = List.of(start("ping", play), start("pong", play));
    for (Thread player : players) {
      player.join();
    }
  }
}
