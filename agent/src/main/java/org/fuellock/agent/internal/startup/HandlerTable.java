package org.fuellock.agent.internal.startup;

import java.nio.channels.Channel;
import java.security.PrivilegedAction;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import org.fuellock.agent.internal.fuel.BusyWaitHandler;
import org.fuellock.agent.internal.fuel.FuelHandler;
import org.fuellock.agent.internal.heap.DumpFolder;
import org.fuellock.agent.internal.instrument.HookClass.IntHandler;
import org.fuellock.agent.internal.instrument.HookClass.ObjectHandler;
import org.fuellock.agent.internal.instrument.HookEvent;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.jdk.SecurityManagers;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.lockorder.LockOrderHandler;
import org.fuellock.agent.internal.loopanalysis.ReceiverAnalysis;
import org.fuellock.agent.internal.record.HeldLock.HoldType;
import org.fuellock.agent.internal.record.IoHandler;
import org.fuellock.agent.internal.record.LockHandler;
import org.fuellock.agent.internal.record.OpenResources;
import org.fuellock.agent.internal.record.SynchronizerHistory;
import org.fuellock.agent.internal.record.SynchronizerHistory.Operation;
import org.fuellock.agent.internal.record.TaskHandler;
import org.fuellock.agent.internal.record.ThreadHandler;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.record.ThreadRegistry;
import org.fuellock.agent.internal.testrunner.JUnit4Handler;
import org.fuellock.agent.internal.testrunner.JUnitPlatformHandler;
import org.fuellock.agent.internal.testrunner.OpenTests;
import org.fuellock.agent.internal.testrunner.TestNgHandler;
import org.fuellock.agent.internal.watchdog.TestTimeoutHandler;
import org.jspecify.annotations.Nullable;

/** Maps each {@link HookEvent} to the method that handles it. */
final class HandlerTable {
  /** A handler with no result. */
  private interface VoidHandler extends ObjectHandler {
    void run(Object a, Object b);

    @Override
    default @Nullable Object apply(Object a, Object b) {
      if (SecurityManagers.isInstalled()) {
        SecurityManagers.runPrivileged(new HandlerCall(this, a, b));
      } else {
        run(a, b);
      }
      return null;
    }
  }

  /** Not a lambda, since linking one passes a hook. */
  private record HandlerCall(VoidHandler handler, Object a, Object b)
      implements PrivilegedAction<@Nullable Void> {
    @Override
    public @Nullable Void run() {
      handler.run(a, b);
      return null;
    }
  }

  /** The same, for a handler that is given the current thread's record, and skipped without one. */
  private interface RecordHandler extends VoidHandler {
    void run(ThreadRecord self, Object a, Object b);

    @Override
    default void run(Object a, Object b) {
      ThreadRecord self = ThreadRegistry.current();
      if (self != null) {
        run(self, a, b);
      }
    }
  }

  private final OpenTests tests;
  private final JUnitPlatformHandler platform;
  private final JUnit4Handler junit4;
  private final TestNgHandler testNg;
  private final LiveOptions options;
  private final TestTimeoutHandler timeouts;
  private final ReceiverAnalysis receivers;
  private final LockOrderHandler order;
  private final BusyWaitHandler polls;
  private final FuelHandler fuel;

  HandlerTable(
      OpenTests tests,
      TestTimeoutHandler timeouts,
      ReceiverAnalysis receivers,
      LockOrderHandler order,
      LiveOptions options) {
    this.tests = tests;
    this.platform = new JUnitPlatformHandler(tests);
    this.junit4 = new JUnit4Handler(tests, platform);
    this.testNg = new TestNgHandler(tests, platform);
    this.options = options;
    this.timeouts = timeouts;
    this.order = order;
    this.receivers = receivers;
    this.polls = new BusyWaitHandler(receivers, options.current().fuel() > 0);
    this.fuel = new FuelHandler(options.current().fuel(), () -> options.current().fails());
  }

  @SuppressWarnings("unchecked")
  Object of(HookEvent event) {
    return switch (event) {
      case THREAD_STARTS -> (VoidHandler) (a, b) -> ThreadHandler.starting((Thread) a);
      case THREAD_DIES -> (RecordHandler) (t, a, b) -> ThreadHandler.dying(t, (Throwable) a);
      case THREAD_ENDS -> (RecordHandler) (t, a, b) -> ThreadHandler.ending(t);
      case THREAD_MOUNTS -> (VoidHandler) (a, b) -> ThreadHandler.mounting((Thread) a);
      case UNPARKS -> (VoidHandler) (a, b) -> ThreadHandler.unparking((Thread) a);
      case UNPARKED -> (ObjectHandler) (a, b) -> ThreadHandler.unparked();
      case PARKS_FOR -> (RecordHandler) (t, a, b) -> t.deadline.parksFor((Long) a);
      case PARKS_UNTIL -> (RecordHandler) (t, a, b) -> t.deadline.parksUntil((Long) a);
      case JOINS_FOR -> (RecordHandler) (t, a, b) -> t.deadline.joinsFor((Long) a);
      case PAUSES -> (RecordHandler) (t, a, b) -> t.deadline.pausesFor((Long) a, (String) b);
      case QUEUES ->
          (RecordHandler) (t, a, b) -> ThreadHandler.queueing(t, (Boolean) a, (Boolean) b);
      case JOINS -> (RecordHandler) (t, a, b) -> ThreadHandler.joining(t, a);
      case INTERRUPTS -> (VoidHandler) (a, b) -> timeouts.interrupting((Thread) a);
      case JVM_ENDS -> (VoidHandler) (a, b) -> DumpFolder.jvmEnds();
      case POOL_MADE -> (VoidHandler) (a, b) -> TaskHandler.poolMade(a);
      case POOL_SHUTS_DOWN -> (VoidHandler) (a, b) -> TaskHandler.shutsDown(a);
      case TASK_SUBMITTED -> (RecordHandler) (t, a, b) -> TaskHandler.submitted(t, a);
      case WORKER_RUNS -> (RecordHandler) (t, a, b) -> TaskHandler.workerRuns(t, a, b);
      case WORKER_ASKS -> (RecordHandler) (t, a, b) -> TaskHandler.workerAsks(t, a);
      case FORK_JOIN_TASK_RUNS -> (RecordHandler) (t, a, b) -> TaskHandler.forkJoinTaskRuns(t, a);
      case ASYNC_TASK_RUNS -> (RecordHandler) (t, a, b) -> TaskHandler.asyncTaskRuns(t, a);
      case TASK_RETURNS -> (RecordHandler) (t, a, b) -> TaskHandler.end(t);
      case TASK_FAILS -> (RecordHandler) (t, a, b) -> TaskHandler.failed(t, a, (Throwable) b);
      case TASKS_DROPPED -> (RecordHandler) (t, a, b) -> TaskHandler.dropped(t, (List<?>) a);
      case TASK_REJECTED -> (RecordHandler) (t, a, b) -> TaskHandler.rejected(t, a, b);
      case TASK_DISCARDED -> (RecordHandler) (t, a, b) -> TaskHandler.discarded(t, a, null);
      case PERMITS_TAKEN ->
          (VoidHandler) (a, b) -> LockHandler.permits(a, Operation.TOOK, (Integer) b);
      case PERMITS_RELEASED ->
          (VoidHandler) (a, b) -> LockHandler.permits(a, Operation.RELEASED, (Integer) b);
      case TAKES -> (RecordHandler) (t, a, b) -> t.queues.takes(a);
      case PUTS -> (RecordHandler) (t, a, b) -> t.queues.puts(a);
      case USES_ENDPOINT -> (RecordHandler) (t, a, b) -> IoHandler.uses(t, a);
      case LISTENS -> (VoidHandler) (a, b) -> IoHandler.listens((Channel) a);
      case CHILD_STARTED -> (VoidHandler) (a, b) -> IoHandler.childStarted((Process) a);
      case RESOURCE_RETURNED -> (VoidHandler) (a, b) -> OpenResources.returned(a, (String) b);
      case RESOURCE_CLOSED -> (VoidHandler) (a, b) -> OpenResources.closed(a);
      case CALLS -> (RecordHandler) (t, a, b) -> LockHandler.calling(t, (String) b);
      case LOCKED -> (ObjectHandler) this::locked;
      case TRIED_TO_LOCK -> (VoidHandler) (a, b) -> LockHandler.locked(a, (String) b);
      case UNLOCKED -> (VoidHandler) (a, b) -> LockHandler.unlocked(a);
      case COUNTED_DOWN ->
          (VoidHandler) (a, b) -> count(JdkLocks.syncOf(a), Operation.COUNTED_DOWN, b);
      case WOKE_ONE -> (VoidHandler) (a, b) -> count(a, Operation.WOKE_ONE, b);
      case WOKE_ALL -> (VoidHandler) (a, b) -> count(a, Operation.WOKE_ALL, b);
      case RELEASES_FOR_WAIT -> (IntHandler) none -> LockOrderHandler.releasesForWait();
      case ENTERED -> (ObjectHandler) (a, b) -> order.entered(a, HoldType.MONITOR, (String) b);
      case COLLECTION_ENTERED ->
          (ObjectHandler) (a, b) -> order.entered(a, HoldType.COLLECTION, (String) b);
      case COLLECTION_CALLS_BACK ->
          (ObjectHandler) (a, b) -> order.entered(a, HoldType.CALLBACK, (String) b);
      case EXITED -> (IntHandler) none -> LockOrderHandler.exited();
      case RUNTIME_CONNECTS -> (VoidHandler) (a, b) -> connect((Map<String, Object>) a);
      case POLLS -> (IntHandler) polls::polls;
      case POLLS_THROUGH -> (ObjectHandler) (a, b) -> polls.pollsThrough(a, (Integer) b);
      case LAMBDA_MADE -> (VoidHandler) (a, b) -> receivers.noteLambda((Class<?>) a, b);
      case STOPS_POLLING -> (IntHandler) polls::stopsPolling;
      case TURNS, METHOD_STARTS -> (IntHandler) fuel::burns;
      case WILL_TURN -> (IntHandler) fuel::prepays;
      case SLEEPS -> (ObjectHandler) fuel::sleeps;
      case TEST_STARTS -> (RecordHandler) platform::started;
      case TEST_FINISHES -> (ObjectHandler) platform::finished;
      case JUNIT4_CLASS_STARTS -> (RecordHandler) junit4::classStarted;
      case JUNIT4_TEST_STARTS -> (RecordHandler) junit4::testStarted;
      case JUNIT4_FAILS -> (ObjectHandler) (a, b) -> junit4.failing(a);
      case JUNIT4_TEST_FINISHES -> (VoidHandler) (a, b) -> junit4.testFinished(a);
      case JUNIT4_CLASS_FINISHES -> (VoidHandler) (a, b) -> junit4.classFinished(a);
      case TESTNG_RUNS -> (VoidHandler) (a, b) -> testNg.running(a);
      case SUREFIRE_SETS_PROPERTIES -> (VoidHandler) (a, b) -> commandLineApplied();
      case SUREFIRE_SET_STARTS -> (VoidHandler) tests.surefire::setStarted;
      case SUREFIRE_SET_COMPLETES -> (VoidHandler) (a, b) -> tests.surefire.setCompleted();
    };
  }

  private void connect(Map<String, Object> functions) {
    order.connect(functions);
    functions.put("log", (Consumer<String>) StandardError::log);
  }

  private void commandLineApplied() {
    try {
      options.refreshStrictly();
    } catch (IllegalArgumentException e) {
      Startup.refuse(e);
    }
  }

  private @Nullable Error locked(Object lock, Object site) {
    ThreadRecord record = LockHandler.locked(lock, (String) site);
    return record == null ? null : order.locked(record, (Lock) lock);
  }

  private static void count(Object subject, Operation operation, Object site) {
    SynchronizerHistory.add(subject, operation, 1, (String) site);
  }
}
