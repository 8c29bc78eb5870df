package org.fuellock.programs;

import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;

/**
 * Makes objects that the agent has seen in a wait, drops them, and waits for them to be collected.
 * Just before each wait ends, the watchdog is stopped between two snapshots, so what one of those
 * keeps is kept for ever.
 */
public final class Leaks {
  private static final Semaphore COLLECTED = new Semaphore(0);

  private Leaks() {}

  static void noneOutlivesACollection() throws Exception {
    ExecutorService pool = Kit.daemonPool(1);
    awaitCollection(() -> endedThread(thread -> thread));
    awaitCollection(() -> endedThread(Thread::getContextClassLoader));
    awaitCollection(() -> resultOf(pool, pool.submit(Leaks::work).get()));
    awaitCollection(() -> resultOf(pool, poll(pool.submit(Leaks::work))));
  }

  private static byte[] work() throws Exception {
    Kit.pause();
    stopWatchdog();
    return new byte[1000];
  }

  private static Object endedThread(Function<Thread, Object> part) throws Exception {
    Thread thread = new Thread(Kit.unchecked(Leaks::work));
    thread.setContextClassLoader(new URLClassLoader(new URL[0]));
    thread.start();
    thread.join();
    return part.apply(thread);
  }

  private static Object poll(Future<?> future) throws Exception {
    while (true) {
      try {
        return future.get(50, TimeUnit.MILLISECONDS);
      } catch (TimeoutException e) {
        Thread.yield();
      }
    }
  }

  /** The worker itself holds a task until it takes the next. */
  private static Object resultOf(ExecutorService pool, Object result) throws Exception {
    pool.submit(() -> {}).get();
    return result;
  }

  /** After each snapshot, it enters the monitor of this class to announce failures. */
  private static void stopWatchdog() throws Exception {
    Object handler = Class.forName("java.lang.Fuellock$Hooks").getField("UNPARKED").get(null);
    Class<?> feature =
        handler.getClass().getClassLoader().loadClass("org.fuellock.agent.internal.config.Feature");
    Thread watchdog =
        Thread.getAllStackTraces().keySet().stream()
            .filter(thread -> thread.getName().equals("Fuellock Watcher"))
            .findAny()
            .orElseThrow();
    Kit.Body hold =
        () -> {
          synchronized (feature) {
            COLLECTED.acquire();
          }
        };
    Thread holder = new Thread(Kit.unchecked(hold));
    holder.setContextClassLoader(null);
    holder.start();
    Kit.until(() -> COLLECTED.hasQueuedThreads() && watchdog.getState() == Thread.State.BLOCKED);
  }

  private static void awaitCollection(Callable<Object> maker) throws Exception {
    WeakReference<Object> reference = new WeakReference<>(maker.call());
    while (!reference.refersTo(null)) {
      System.gc();
    }
    COLLECTED.release();
  }
}
