package org.fuellock.agent.internal.look;

import java.util.ArrayDeque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.FutureTask;
import org.fuellock.agent.internal.jdk.Futures;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.trail.Losses;
import org.fuellock.agent.internal.trail.Task;
import org.fuellock.ghost.internal.report.Sightings.Doing;
import org.jspecify.annotations.Nullable;

/** The debtors of a wait for the future of a task, or for a stage that follows one. */
final class TaskDebts {
  private final Sweep sweep;
  private final Crews crews;

  /** By future, for each task that is running or is queued in a full pool. Made on first use. */
  private @Nullable IdentityHashMap<Object, Debt> unfinished;

  TaskDebts(Sweep sweep, Crews crews) {
    this.sweep = sweep;
    this.crews = crews;
  }

  @Nullable Debt of(Stay stay) {
    Object future = stay.blocker instanceof FutureTask ? stay.blocker : stay.trail.awaited();
    if (future == null || !Part.TASKS.isOn() || !Futures.dependsOnTask(future)) {
      return null;
    }
    Thread runner = Futures.runner(future);
    if (runner != null) {
      return Debt.of(Doing.RUNNING_TASK, future, sweep.of(runner));
    }
    Debt debt = unfinished().get(future);
    return debt != null ? debt : ifDropped(future);
  }

  /** Whoever got the task back from {@code shutdownNow} may yet run it, and so is its debtor. */
  private @Nullable Debt ifDropped(Object future) {
    Losses.Drop drop = Losses.dropOf(future);
    if (drop == null) {
      return null;
    }
    Stay keeper = sweep.byId(drop.keeper());
    return keeper == null
        ? Debt.abandoned(Doing.DROPPED_TASK, future, drop.loss(), List.of())
        : Debt.of(Doing.DROPPED_TASK, future, keeper);
  }

  private Map<Object, Debt> unfinished() {
    if (unfinished == null) {
      unfinished = new IdentityHashMap<>();
      for (Stay stay : sweep.stays()) {
        for (Task task = stay.trail.task(); task != null; task = task.outer()) {
          add(unfinished, task.future(), Debt.of(Doing.RUNNING_TASK, task.future(), stay));
        }
      }
      for (Object pool : crews.pools()) {
        for (Object task : crews.isFull(pool) ? crews.queued(pool) : List.of()) {
          Object future = Futures.futureOf(task);
          add(unfinished, future, Debt.ofAny(Doing.QUEUED_TASK, future, crews.workers(pool), pool));
        }
      }
    }
    return unfinished;
  }

  private static void add(Map<Object, Debt> debts, Object first, @Nullable Debt debt) {
    Queue<Object> next = new ArrayDeque<>(List.of(first));
    for (Object future = next.poll(); future != null && debt != null; future = next.poll()) {
      if (Futures.dependsOnTask(future) && debts.putIfAbsent(future, debt) == null) {
        next.addAll(Futures.dependents(future));
      }
    }
  }
}
