package org.fuellock.agent.internal.waitgraph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CountedCompleter;
import java.util.concurrent.FutureTask;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.jdk.JdkFutures;
import org.fuellock.agent.internal.record.FailureLog;
import org.fuellock.agent.internal.record.RunningTask;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.JvmSnapshot;
import org.fuellock.agent.internal.snapshot.PoolSnapshot;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.jspecify.annotations.Nullable;

/**
 * The edges of waits for a task's future or a later stage: to the worker that runs the task, or to
 * all workers of the full pool in which it is queued.
 */
final class TaskWaits {
  private final JvmSnapshot snapshot;
  private final PoolSnapshot pools;

  /** By future, for each task that is running or is queued in a full pool. Made on first use. */
  private @Nullable IdentityHashMap<Object, WaitEdge> unfinished;

  /** By future. Reading one takes time in proportion to its waiters, who all have the same edge. */
  private final IdentityHashMap<Object, Optional<WaitEdge>> edges = new IdentityHashMap<>();

  TaskWaits(JvmSnapshot snapshot, PoolSnapshot pools) {
    this.snapshot = snapshot;
    this.pools = pools;
  }

  @Nullable WaitEdge of(ThreadSample sample) {
    Object future = sample.blocker instanceof FutureTask ? sample.blocker : sample.record.awaited();
    return future == null || !Feature.TASKS.isOn()
        ? null
        : edges.computeIfAbsent(future, unused -> Optional.ofNullable(infer(future))).orElse(null);
  }

  private @Nullable WaitEdge infer(Object future) {
    if (future instanceof CountedCompleter) {
      return ofStream(future);
    }
    if (!JdkFutures.dependsOnTask(future)) {
      return null;
    }
    Thread runner = JdkFutures.runner(future);
    if (runner != null) {
      return WaitEdge.of(Activity.RUNNING_TASK, future, snapshot.of(runner));
    }
    WaitEdge edge = unfinished().get(future);
    return edge != null ? edge : ifDropped(future);
  }

  /** Any one part of a parallel stream can end the wait for the whole, by throwing. */
  @SuppressWarnings("ReferenceEquality")
  private @Nullable WaitEdge ofStream(Object whole) {
    List<ThreadSample> runners = new ArrayList<>();
    for (ThreadSample sample : snapshot.samples()) {
      for (RunningTask task = sample.record.task(); task != null; task = task.outer()) {
        if (JdkFutures.streamTasksAbove(task.future()).stream().anyMatch(one -> one == whole)) {
          runners.add(sample);
          break;
        }
      }
    }
    return WaitEdge.ofAny(Activity.RUNNING_TASK, whole, runners, null);
  }

  /** Whoever got the task back from {@code shutdownNow} may yet run it, and so is its target. */
  private @Nullable WaitEdge ifDropped(Object future) {
    FailureLog.DroppedTask drop = FailureLog.dropOf(future);
    if (drop == null) {
      return null;
    }
    ThreadSample keeper = snapshot.byId(drop.keeper());
    return keeper == null
        ? WaitEdge.abandoned(Activity.DROPPED_TASK, future, drop.failure(), List.of())
        : WaitEdge.of(Activity.DROPPED_TASK, future, keeper);
  }

  private Map<Object, WaitEdge> unfinished() {
    if (unfinished == null) {
      unfinished = new IdentityHashMap<>();
      for (ThreadSample sample : snapshot.samples()) {
        for (RunningTask task = sample.record.task(); task != null; task = task.outer()) {
          add(unfinished, task.future(), WaitEdge.of(Activity.RUNNING_TASK, task.future(), sample));
        }
      }
      for (Object pool : pools.all()) {
        for (Object task : pools.isFull(pool) ? pools.queued(pool) : List.of()) {
          Object future = JdkFutures.futureOf(task);
          add(
              unfinished,
              future,
              WaitEdge.ofAny(Activity.QUEUED_TASK, future, pools.workers(pool), pool));
        }
      }
    }
    return unfinished;
  }

  private static void add(Map<Object, WaitEdge> graph, Object first, @Nullable WaitEdge edge) {
    Queue<Object> next = new ArrayDeque<>(List.of(first));
    for (Object future = next.poll(); future != null && edge != null; future = next.poll()) {
      if (JdkFutures.dependsOnTask(future) && graph.putIfAbsent(future, edge) == null) {
        next.addAll(JdkFutures.dependents(future));
      }
    }
  }
}
