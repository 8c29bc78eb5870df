package org.fuellock.programs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Exchanger;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.Phaser;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.fuellock.programs.Kit.Body;

/**
 * The long waits of a {@link Generated} program. Each waiter makes something to wait on, wraps the
 * means to end its wait in a few random objects, and hands that over through the heap. Whoever has
 * it uses it only after the agent has dumped the heap. The fault is that one is dropped instead.
 */
final class HandOvers {
  private static final Map<Long, Body> REGISTRY = new ConcurrentHashMap<>();
  private static final ThreadLocal<Body> LOCAL = new ThreadLocal<>();
  private static final AtomicInteger WAITING = new AtomicInteger();

  private static volatile boolean isDue;

  /** A wait, and what ends it. */
  private record Ends(Body await, Body end) {}

  private final Random random;

  private HandOvers(long seed) {
    this.random = new Random(seed);
  }

  static void run(Random random, boolean dropsOne) throws Exception {
    int waiters = 8 + random.nextInt(8);
    int faulty = random.nextInt(waiters);
    WAITING.set(waiters);
    for (int i = 0; i < waiters; i++) {
      boolean drops = dropsOne && i == faulty;
      HandOvers waiter = new HandOvers(random.nextLong());
      Kit.start(drops ? "forsaken" : "waiter", () -> waiter.await(drops));
    }
    Kit.outlastAHeapDump();
    isDue = true;
    while (WAITING.get() > 0) {
      Thread.sleep(10);
    }
  }

  private void await(boolean drops) throws Exception {
    Ends ends = newWait();
    boolean isInterrupted = random.nextInt(4) == 0;
    Body end = isInterrupted ? Thread.currentThread()::interrupt : ends.end();
    Body wrapped = end;
    if (random.nextInt(3) == 0) {
      WeakReference<Body> weak = new WeakReference<>(end);
      wrapped = () -> weak.get().run();
    }
    for (int i = random.nextInt(4); i > 0; i--) {
      wrapped = wrap(wrapped);
    }
    if (!drops) {
      handOver(wrapped);
    }
    try {
      ends.await().run();
    } catch (InterruptedException e) {
      if (!isInterrupted) {
        throw e;
      }
    }
    Reference.reachabilityFence(end);
    WAITING.decrementAndGet();
  }

  private Ends newWait() {
    CountDownLatch latch = new CountDownLatch(1);
    CompletableFuture<String> future = new CompletableFuture<>();
    Semaphore permits = new Semaphore(0);
    Phaser phaser = new Phaser(1);
    Exchanger<String> exchanger = new Exchanger<>();
    BlockingQueue<String> queue =
        List.<BlockingQueue<String>>of(
                new ArrayBlockingQueue<>(1), new SynchronousQueue<>(), new LinkedTransferQueue<>())
            .get(random.nextInt(3));
    return switch (random.nextInt(7)) {
      case 0 -> new Ends(latch::await, latch::countDown);
      case 1 -> new Ends(future.thenApply(String::length)::get, () -> future.complete(""));
      case 2 -> new Ends(permits::acquire, permits::release);
      case 3 -> new Ends(() -> phaser.awaitAdvanceInterruptibly(0), phaser::arrive);
      case 4 -> new Ends(() -> exchanger.exchange(""), () -> exchanger.exchange(""));
      case 5 -> new Ends(queue::take, () -> queue.put(""));
      default -> onMonitor(new boolean[1]);
    };
  }

  private static Ends onMonitor(boolean[] done) {
    return new Ends(
        () -> {
          synchronized (done) {
            while (!done[0]) {
              done.wait();
            }
          }
        },
        () -> {
          synchronized (done) {
            done[0] = true;
            done.notifyAll();
          }
        });
  }

  private Body wrap(Body inner) {
    Body[] array = {null, inner};
    Map<String, Body> map = new ConcurrentHashMap<>(Map.of("key", inner));
    SoftReference<Body> soft = new SoftReference<>(inner);
    Thread unstarted = new Thread(Kit.unchecked(inner));
    return switch (random.nextInt(4)) {
      case 0 -> () -> array[1].run();
      case 1 -> () -> map.get("key").run();
      case 2 -> () -> soft.get().run();
      default -> unstarted::start;
    };
  }

  private void handOver(Body end) {
    AtomicReference<Body> inbox = new AtomicReference<>(end);
    long key = random.nextLong();
    switch (random.nextInt(6)) {
      case 0 -> whenDue(end);
      case 1 -> {
        REGISTRY.put(key, end);
        whenDue(() -> REGISTRY.remove(key).run());
      }
      case 2 -> Kit.start("keeper", () -> keepInThreadLocal(inbox));
      case 3 -> Kit.start("juggler", () -> juggle(inbox));
      case 4 -> schedule(Executors.newScheduledThreadPool(1, Kit::daemon), end);
      default -> {
        CountDownLatch relay = new CountDownLatch(1);
        Kit.daemon(
                Kit.unchecked(
                    () -> {
                      relay.await();
                      end.run();
                    }))
            .start();
        handOver(relay::countDown);
      }
    }
  }

  private static void keepInThreadLocal(AtomicReference<Body> inbox) throws Exception {
    LOCAL.set(inbox.getAndSet(null));
    Kit.until(() -> isDue);
    LOCAL.get().run();
  }

  /** At any moment it is either in the heap or on this stack alone. */
  private static void juggle(AtomicReference<Body> inbox) throws Exception {
    while (!isDue) {
      Body taken = inbox.getAndSet(null);
      Thread.sleep(5);
      inbox.set(taken);
      Thread.sleep(5);
    }
    inbox.get().run();
  }

  private static void schedule(ScheduledExecutorService timer, Body end) {
    timer.schedule(Kit.unchecked(isDue ? end : () -> schedule(timer, end)), 50, MILLISECONDS);
  }

  private static void whenDue(Body end) {
    Kit.start(
        "holder",
        () -> {
          while (!isDue) {
            Thread.sleep(20);
          }
          end.run();
        });
  }
}
