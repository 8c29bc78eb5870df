package org.fuellock.agent.internal.snapshot;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.jdk.JdkPools;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.jspecify.annotations.Nullable;

/** The thread pools of one snapshot, each with its workers and its queued tasks. */
public final class PoolSnapshot {
  private final JvmSnapshot snapshot;
  private final IdentityHashMap<Object, List<Object>> queues = new IdentityHashMap<>();
  private @Nullable IdentityHashMap<Object, List<ThreadSample>> workers;

  public PoolSnapshot(JvmSnapshot snapshot) {
    this.snapshot = snapshot;
  }

  public Set<Object> all() {
    return byPool().keySet();
  }

  public List<ThreadSample> workers(Object pool) {
    return byPool().getOrDefault(pool, List.of());
  }

  public List<Object> queued(Object pool) {
    return queues.computeIfAbsent(pool, JdkPools::queued);
  }

  /** Whether each worker has stayed in one task, and no other worker can come. */
  public boolean isFull(Object pool) {
    List<ThreadSample> workers = workers(pool);
    return Feature.TASKS.isOn()
        && workers.stream().allMatch(worker -> worker.settled && worker.record.task() != null)
        && workers.size() == JdkPools.size(pool)
        && !JdkPools.canGrow(pool);
  }

  /**
   * Whether it is a worker that waits for a task, which may be in the queue already. A queue of the
   * program's own cannot be read, so a worker that has been unparked is taken to have its task.
   */
  public static boolean isBetweenTasks(ThreadSample sample) {
    Object pool = sample.record.pool();
    if (pool == null
        || sample.record.task() != null
        || !sample.isWaiting()
        || !Feature.TASKS.isOn()) {
      return false;
    }
    return pool instanceof ForkJoinPool
        ? sample.blocker == pool
        : !sample.isUnparked()
            && StackFrames.has(
                sample.stack(), "java.util.concurrent.ThreadPoolExecutor", "getTask");
  }

  private Map<Object, List<ThreadSample>> byPool() {
    if (workers == null) {
      workers = new IdentityHashMap<>();
      for (ThreadSample sample : snapshot.samples()) {
        Object pool = sample.record.pool();
        if (pool != null) {
          workers.computeIfAbsent(pool, unused -> new ArrayList<>()).add(sample);
        }
      }
    }
    return workers;
  }
}
