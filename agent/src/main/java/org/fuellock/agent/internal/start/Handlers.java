package org.fuellock.agent.internal.start;

import java.util.List;
import org.fuellock.agent.internal.junit.Tests;
import org.fuellock.agent.internal.rewrite.Bridge;
import org.fuellock.agent.internal.rewrite.Event;
import org.fuellock.agent.internal.trail.LockHooks;
import org.fuellock.agent.internal.trail.TaskHooks;
import org.fuellock.agent.internal.trail.ThreadHooks;
import org.fuellock.agent.internal.watch.Timeouts;
import org.jspecify.annotations.Nullable;

/** Gives each event to the method that deals with it. */
final class Handlers {
  /** A handler with no result. */
  private interface Action extends Bridge.Handler {
    void run(Object a, Object b);

    @Override
    default @Nullable Object apply(Object a, Object b) {
      run(a, b);
      return null;
    }
  }

  private Handlers() {}

  static Bridge.Handler of(Event event, Tests tests, Timeouts timeouts) {
    return switch (event) {
      case THREAD_STARTS -> (Action) (a, b) -> ThreadHooks.starting((Thread) a);
      case THREAD_DIES -> (Action) (a, b) -> ThreadHooks.dying((Throwable) a);
      case THREAD_ENDS -> (Action) (a, b) -> ThreadHooks.ending();
      case THREAD_MOUNTS -> (Action) (a, b) -> ThreadHooks.mounting((Thread) a);
      case UNPARKS -> (Action) (a, b) -> ThreadHooks.unparking((Thread) a);
      case UNPARKED -> (a, b) -> ThreadHooks.unparked();
      case QUEUES -> (Action) (a, b) -> ThreadHooks.queueing((Boolean) a, (Boolean) b);
      case JOINS -> (Action) (a, b) -> ThreadHooks.joining(a);
      case INTERRUPTS -> (Action) (a, b) -> timeouts.interrupting((Thread) a);
      case POOL_MADE -> (Action) (a, b) -> TaskHooks.poolMade(a);
      case TASK_SUBMITTED -> (Action) (a, b) -> TaskHooks.submitted(a);
      case WORKER_RUNS -> (Action) (a, b) -> TaskHooks.workerRuns(a, b);
      case WORKER_ASKS -> (Action) (a, b) -> TaskHooks.workerAsks(a);
      case FORK_JOIN_TASK_RUNS -> (Action) (a, b) -> TaskHooks.forkJoinTaskRuns(a);
      case ASYNC_TASK_RUNS -> (Action) (a, b) -> TaskHooks.asyncTaskRuns(a);
      case TASK_RETURNS -> (Action) (a, b) -> TaskHooks.taskReturns();
      case TASK_FAILS -> (Action) (a, b) -> TaskHooks.failed(a, (Throwable) b);
      case TASKS_DROPPED -> (Action) (a, b) -> TaskHooks.dropped((List<?>) a);
      case TASK_REJECTED -> (Action) (a, b) -> TaskHooks.rejected(a, b);
      case TASK_DISCARDED -> (Action) (a, b) -> TaskHooks.discarded(a);
      case PERMITS_TAKEN -> (Action) (a, b) -> LockHooks.permitsTaken(a, (Integer) b);
      case PERMITS_RELEASED -> (Action) (a, b) -> LockHooks.permitsReleased(a, (Integer) b);
      case CALLS -> (Action) (a, b) -> LockHooks.calling((String) b);
      case LOCKED -> (Action) (a, b) -> LockHooks.locked(a, (String) b);
      case UNLOCKED -> (Action) (a, b) -> LockHooks.unlocked();
      case COUNTED_DOWN -> (Action) (a, b) -> LockHooks.countedDown(a, (String) b);
      case WOKE_ONE -> (Action) (a, b) -> LockHooks.wokeOne(a, (String) b);
      case WOKE_ALL -> (Action) (a, b) -> LockHooks.wokeAll(a, (String) b);
      case TEST_STARTS -> (Action) (a, b) -> tests.started(a);
      case TEST_FINISHES -> (a, b) -> tests.finished(a, b);
    };
  }
}
