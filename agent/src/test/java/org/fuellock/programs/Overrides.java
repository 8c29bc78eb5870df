package org.fuellock.programs;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.fuellock.programs.Kit.start;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;

/**
 * Hangs in which the agent's thread would run the program's code, or take its locks, if it could.
 */
public final class Overrides {
  private Overrides() {}

  private static <T> T forbid(T result) {
    if (Thread.currentThread().getName().startsWith("Fuellock")) {
      Thread.dumpStack();
      Runtime.getRuntime().halt(3);
    }
    return result;
  }

  private static final class Liar extends Thread {
    Liar(String name, Kit.Body body) {
      super(Kit.unchecked(body), name);
      start();
    }

    @Override
    @SuppressWarnings("deprecation")
    public long getId() {
      return forbid(1L);
    }

    @Override
    public State getState() {
      return forbid(State.RUNNABLE);
    }

    @Override
    public StackTraceElement[] getStackTrace() {
      return forbid(new StackTraceElement[0]);
    }

    @Override
    public boolean isInterrupted() {
      return forbid(true);
    }

    @Override
    public int hashCode() {
      return forbid(0);
    }

    @Override
    public boolean equals(Object other) {
      return forbid(true);
    }

    @Override
    public String toString() {
      return forbid("");
    }
  }

  @Hangs(
      value =
          "Deadlock: thread \"holder\" joins thread \"wanter\", which waits for the monitor of Object@*, held by thread \"holder\".",
      shows = "Overrides.lambda$threadsThatOverrideEverything")
  static void threadsThatOverrideEverything() {
    Object monitor = new Object();
    new Liar(
        "holder",
        () -> {
          synchronized (monitor) {
            new Liar("wanter", () -> Orders.nest(monitor, monitor)).join();
          }
        });
  }

  private static ExecutorService poolOf(BlockingQueue<Runnable> queue) {
    return new ThreadPoolExecutor(1, 1, 0, SECONDS, queue);
  }

  private static void starve(ExecutorService pool) throws Exception {
    pool.submit(() -> {}).get(); // So that the queue's contents do not begin at its start.
    pool.submit(() -> pool.submit(() -> {}).get()).get();
  }

  @Hangs("Pool starvation: *")
  @SuppressWarnings("serial")
  static void subclassOfALinkedQueue() throws Exception {
    Kit.heartbeat();
    starve(
        poolOf(
            new LinkedBlockingQueue<>() {
              @Override
              public Object[] toArray() {
                return forbid(super.toArray());
              }
            }));
  }

  @Hangs("Pool starvation: *")
  static void arrayQueue() throws Exception {
    Kit.heartbeat();
    starve(poolOf(new ArrayBlockingQueue<>(2)));
  }

  @Hangs("Pool starvation: *")
  static void deque() throws Exception {
    Kit.heartbeat();
    starve(poolOf(new LinkedBlockingDeque<>()));
  }

  @Hangs("Pool starvation: *")
  static void transferQueue() throws Exception {
    Kit.heartbeat();
    starve(poolOf(new LinkedTransferQueue<>()));
  }

  @SuppressWarnings("unchecked")
  private static BlockingQueue<Runnable> ownQueue() {
    BlockingQueue<Runnable> inner = new LinkedBlockingQueue<>();
    return (BlockingQueue<Runnable>)
        Proxy.newProxyInstance(
            Overrides.class.getClassLoader(),
            new Class<?>[] {BlockingQueue.class},
            (proxy, method, args) -> {
              try {
                return forbid(method).invoke(inner, args);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  @Hangs("Standstill: * waits for a FutureTask*")
  static void queueOfTheProgramsOwn() throws Exception {
    starve(poolOf(ownQueue()));
  }

  @Hangs("Standstill: *")
  static void subclassOfForkJoinPool() throws Exception {
    ForkJoinPool pool =
        new ForkJoinPool(1) {
          @Override
          public int getPoolSize() {
            return forbid(super.getPoolSize());
          }

          @Override
          public int getParallelism() {
            return forbid(super.getParallelism());
          }
        };
    pool.submit(Kit.unchecked(() -> new CountDownLatch(1).await()));
    new FutureTask<>(() -> null).get();
  }

  /** The comparator runs under the queue's lock, and wants a monitor whose holder submits. */
  @Hangs(
      "Deadlock: * waits for ReentrantLock@*, held by thread \"submitter\", which waits for the monitor *")
  static void comparatorUnderTheQueuesLock() throws Exception {
    Object priorities = new Object();
    CountDownLatch comparing = new CountDownLatch(1);
    ExecutorService pool =
        poolOf(
            new PriorityBlockingQueue<>(
                4,
                (a, b) -> {
                  comparing.countDown();
                  synchronized (priorities) {
                    return 0;
                  }
                }));
    pool.execute(Kit.unchecked(() -> new CountDownLatch(1).await()));
    Future<?> queued = pool.submit(() -> {});
    start("client", queued::get);
    Kit.heartbeat();
    synchronized (priorities) {
      start("submitter", () -> pool.execute(() -> {}));
      comparing.await();
      pool.execute(() -> {});
    }
  }

  private static final CountDownLatch BOTH_INSIDE = new CountDownLatch(2);

  private static int meet() {
    BOTH_INSIDE.countDown();
    Kit.unchecked(BOTH_INSIDE::await).run();
    return 1;
  }

  private static final class Left {
    static int size = meet() + Right.size;
  }

  private static final class Right {
    static int size = meet() + Left.size;
  }

  @Hangs(value = "Deadlock in class initialisation: *", shows = "needs class Overrides.Right")
  static void threadNamesThatLookLikeADump() throws Exception {
    Kit.heartbeat();
    start("select *\nfrom t\r\n\n\"main\" #1 prio=5 ", () -> System.out.println(Left.size));
    start("a\u2028" + "b".repeat(3000), () -> System.out.println(Right.size)).join();
  }
}
