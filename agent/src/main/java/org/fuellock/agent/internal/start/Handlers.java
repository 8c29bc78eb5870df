package org.fuellock.agent.internal.start;

import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import org.fuellock.agent.internal.bytecode.Receivers;
import org.fuellock.agent.internal.junit.Tests;
import org.fuellock.agent.internal.loops.FuelHooks;
import org.fuellock.agent.internal.loops.PollHooks;
import org.fuellock.agent.internal.order.OrderHooks;
import org.fuellock.agent.internal.rewrite.Bridge.Handler;
import org.fuellock.agent.internal.rewrite.Bridge.Probe;
import org.fuellock.agent.internal.rewrite.Event;
import org.fuellock.agent.internal.trail.Hold;
import org.fuellock.agent.internal.trail.LockHooks;
import org.fuellock.agent.internal.trail.TaskHooks;
import org.fuellock.agent.internal.trail.ThreadHooks;
import org.fuellock.agent.internal.trail.Trail;
import org.fuellock.agent.internal.watch.Options;
import org.fuellock.agent.internal.watch.Timeouts;
import org.jspecify.annotations.Nullable;

/** Gives each event to the method that deals with it. */
final class Handlers {
  /** A handler with no result. */
  private interface Action extends Handler {
    void run(Object a, Object b);

    @Override
    default @Nullable Object apply(Object a, Object b) {
      run(a, b);
      return null;
    }
  }

  private final Tests tests;
  private final Timeouts timeouts;
  private final Receivers receivers;
  private final OrderHooks order;
  private final PollHooks polls;
  private final FuelHooks fuel;

  Handlers(Tests tests, Timeouts timeouts, Receivers receivers, OrderHooks order, Options options) {
    this.tests = tests;
    this.timeouts = timeouts;
    this.order = order;
    this.receivers = receivers;
    this.polls = new PollHooks(receivers, options.fuel() > 0);
    this.fuel = new FuelHooks(options);
  }

  @SuppressWarnings("unchecked")
  Object of(Event event) {
    return switch (event) {
      case THREAD_STARTS -> (Action) (a, b) -> ThreadHooks.starting((Thread) a);
      case THREAD_DIES -> (Action) (a, b) -> ThreadHooks.dying((Throwable) a);
      case THREAD_ENDS -> (Action) (a, b) -> ThreadHooks.ending();
      case THREAD_MOUNTS -> (Action) (a, b) -> ThreadHooks.mounting((Thread) a);
      case UNPARKS -> (Action) (a, b) -> ThreadHooks.unparking((Thread) a);
      case UNPARKED -> (Handler) (a, b) -> ThreadHooks.unparked();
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
      case LOCKED -> (Handler) this::locked;
      case TRIED_TO_LOCK -> (Action) (a, b) -> LockHooks.locked(a, (String) b);
      case UNLOCKED -> (Action) (a, b) -> LockHooks.unlocked(a);
      case COUNTED_DOWN -> (Action) (a, b) -> LockHooks.countedDown(a, (String) b);
      case WOKE_ONE -> (Action) (a, b) -> LockHooks.wokeOne(a, (String) b);
      case WOKE_ALL -> (Action) (a, b) -> LockHooks.wokeAll(a, (String) b);
      case LENDS -> (Probe) none -> OrderHooks.lends();
      case ENTERED -> (Handler) (a, b) -> order.entered(a, Hold.Way.MONITOR, (String) b);
      case COLLECTION_ENTERED ->
          (Handler) (a, b) -> order.entered(a, Hold.Way.COLLECTION, (String) b);
      case COLLECTION_CALLS_BACK ->
          (Handler) (a, b) -> order.entered(a, Hold.Way.CALLBACK, (String) b);
      case EXITED -> (Probe) none -> OrderHooks.exited();
      case RUNTIME_CONNECTS -> (Action) (a, b) -> order.connect((Map<String, Object>) a);
      case POLLS -> (Probe) polls::polls;
      case POLLS_THROUGH -> (Handler) (a, b) -> polls.pollsThrough(a, (Integer) b);
      case LAMBDA_MADE -> (Action) (a, b) -> receivers.noteLambda((Class<?>) a, b);
      case STOPS_POLLING -> (Probe) polls::stopsPolling;
      case TURNS, METHOD_STARTS -> (Probe) fuel::burns;
      case WILL_TURN -> (Probe) fuel::prepays;
      case SLEEPS -> (Handler) fuel::sleeps;
      case TEST_STARTS -> (Action) (a, b) -> tests.started(a);
      case TEST_FINISHES -> (Handler) (a, b) -> tests.finished(a, b);
    };
  }

  private @Nullable Error locked(Object lock, Object site) {
    Trail trail = LockHooks.locked(lock, (String) site);
    return trail == null ? null : order.locked(trail, (Lock) lock);
  }
}
