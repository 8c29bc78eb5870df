package org.fuellock.programs;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** What the programs share. They use none of the agent's classes. */
public final class Kit {
  /** Long enough for the agent to find and confirm a hang, if there were one. */
  static final long A_WHILE_MILLIS = 1200;

  interface Body {
    void run() throws Exception;
  }

  private Kit() {}

  /** Runs {@code Class.method}. The further arguments are {@code heartbeat} and {@code virtual}. */
  public static void main(String[] args) throws Throwable {
    var options = List.of(args);
    if (options.contains("heartbeat")) {
      heartbeat();
    }
    virtual = options.contains("virtual");
    String[] name = args[0].split("\\.");
    try {
      Class.forName(Kit.class.getPackageName() + "." + name[0])
          .getDeclaredMethod(name[1])
          .invoke(null);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }

  private static boolean virtual;

  static Thread start(String name, Body body) {
    Thread thread = virtual ? newVirtual(unchecked(body)) : new Thread(unchecked(body));
    thread.setName(name);
    thread.start();
    return thread;
  }

  static Thread startVirtual(Body body) {
    Thread thread = newVirtual(unchecked(body));
    thread.start();
    return thread;
  }

  static ExecutorService daemonPool(int size) {
    return Executors.newFixedThreadPool(size, Kit::daemon);
  }

  static Thread daemon(Runnable body) {
    Thread thread = new Thread(body);
    thread.setDaemon(true);
    return thread;
  }

  static void heartbeat() {
    Body beat =
        () -> {
          while (true) {
            Thread.sleep(20);
          }
        };
    daemon(unchecked(beat)).start();
  }

  static void pause() throws InterruptedException {
    Thread.sleep(A_WHILE_MILLIS);
  }

  /**
   * Returns once the agent has dumped and searched the heap, and has had the time to act on it.
   * Under the serial collector, nothing else in these programs causes a full collection.
   */
  static void outlastAHeapDump() throws InterruptedException {
    GarbageCollectorMXBean full =
        ManagementFactory.getGarbageCollectorMXBeans().stream()
            .filter(collector -> collector.getName().equals("MarkSweepCompact"))
            .findAny()
            .orElseThrow();
    while (full.getCollectionCount() == 0 || isAgentAtWork()) {
      Thread.sleep(50);
    }
    pause();
  }

  /** It asks for no {@code Thread}, which would lead a search to the waiters. */
  private static boolean isAgentAtWork() {
    return Stream.of(ManagementFactory.getThreadMXBean().dumpAllThreads(false, false, 0))
        .filter(thread -> thread.getThreadName().equals("Fuellock Watcher"))
        .anyMatch(thread -> thread.getThreadState() != Thread.State.TIMED_WAITING);
  }

  static void until(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(1);
    }
  }

  static Runnable unchecked(Body body) {
    return () -> {
      try {
        body.run();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } catch (RuntimeException e) {
        throw e;
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    };
  }

  /** These classes are compiled for Java 17. */
  private static Thread newVirtual(Runnable body) {
    return Virtual.FACTORY.newThread(body);
  }

  private static final class Virtual {
    static final ThreadFactory FACTORY;

    static {
      try {
        Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
        FACTORY =
            (ThreadFactory)
                Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("this JDK has no virtual threads", e);
      }
    }
  }
}
