package org.fuellock.agent.internal.jdk;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadPoolExecutor;
import org.jspecify.annotations.Nullable;

/**
 * Reads the size and the queue of a {@link ThreadPoolExecutor} or a {@link ForkJoinPool} without
 * taking a lock or calling a method that a subclass could override. The comment on {@code
 * ThreadPoolExecutor.ctl} gives that word's bits.
 */
public final class JdkPools {
  private static final int WORKER_COUNT_MASK = (1 << 29) - 1;

  private JdkPools() {}

  public static int size(Object pool) {
    return pool instanceof ForkJoinPool
        ? ofForkJoin(pool, "getPoolSize")
        : control(pool) & WORKER_COUNT_MASK;
  }

  public static boolean isShutDown(Object threadPoolExecutor) {
    return control(threadPoolExecutor) >= 0;
  }

  /**
   * Whether a task that is submitted later could start a worker, which would go on to the queue.
   */
  public static boolean canGrow(Object pool) {
    int size = size(pool);
    if (pool instanceof ForkJoinPool) {
      return size < ofForkJoin(pool, "getParallelism");
    }
    if (isShutDown(pool) || size >= JdkReflection.number(pool, "maximumPoolSize")) {
      return false;
    }
    return size < JdkReflection.number(pool, "corePoolSize") || !JdkQueues.isUnbounded(queue(pool));
  }

  /** Returns the tasks that wait for a worker or for their time, less those that were cancelled. */
  public static List<Object> queued(Object pool) {
    List<Object> tasks = new ArrayList<>();
    if (pool instanceof ThreadPoolExecutor) {
      addLive(JdkQueues.slots(queue(pool)), tasks);
    } else if (JdkReflection.get(pool, "queues") instanceof Object[] queues) {
      for (Object queue : queues) {
        if (queue != null && JdkReflection.get(queue, "array") instanceof Object[] array) {
          addLive(Arrays.asList(array), tasks);
        }
      }
    }
    return tasks;
  }

  private static void addLive(List<@Nullable Object> slots, List<Object> tasks) {
    for (Object task : slots) {
      if (task != null && (!(task instanceof FutureTask) || JdkFutures.dependsOnTask(task))) {
        tasks.add(task);
      }
    }
  }

  private static int ofForkJoin(Object pool, String getter) {
    return (Integer) requireNonNull(JdkReflection.callNonVirtual(ForkJoinPool.class, pool, getter));
  }

  private static Object queue(Object pool) {
    return JdkReflection.require(pool, "workQueue");
  }

  private static int control(Object pool) {
    return (int) JdkReflection.number(pool, "ctl");
  }
}
