package org.fuellock.agent.internal.look;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.jdk.Pools;
import org.jspecify.annotations.Nullable;

/** The pools of one sweep, each with its workers and its queue. */
public final class Crews {
  private final Sweep sweep;
  private final IdentityHashMap<Object, List<Object>> queues = new IdentityHashMap<>();
  private @Nullable IdentityHashMap<Object, List<Stay>> workers;

  Crews(Sweep sweep) {
    this.sweep = sweep;
  }

  public Set<Object> pools() {
    return byPool().keySet();
  }

  public List<Stay> workers(Object pool) {
    return byPool().getOrDefault(pool, List.of());
  }

  public List<Object> queued(Object pool) {
    return queues.computeIfAbsent(pool, Pools::queued);
  }

  /** Whether each worker has stayed in one task, and no other worker can come. */
  public boolean isFull(Object pool) {
    List<Stay> crew = workers(pool);
    return Part.TASKS.isOn()
        && crew.stream().allMatch(worker -> worker.settled && worker.trail.task() != null)
        && crew.size() == Pools.size(pool)
        && !Pools.canGrow(pool);
  }

  /** Whether it is a worker that waits for a task, which may be in the queue already. */
  public static boolean isBetweenTasks(Stay stay) {
    Object pool = stay.trail.pool();
    if (pool == null || stay.trail.task() != null || !stay.isWaiting() || !Part.TASKS.isOn()) {
      return false;
    }
    return pool instanceof ForkJoinPool
        ? stay.blocker == pool
        : Code.has(stay.stack(), "java.util.concurrent.ThreadPoolExecutor", "getTask");
  }

  private Map<Object, List<Stay>> byPool() {
    if (workers == null) {
      workers = new IdentityHashMap<>();
      for (Stay stay : sweep.stays()) {
        Object pool = stay.trail.pool();
        if (pool != null) {
          workers.computeIfAbsent(pool, unused -> new ArrayList<>()).add(stay);
        }
      }
    }
    return workers;
  }
}
