package org.fuellock.agent.internal.rewrite;

import static org.fuellock.agent.internal.rewrite.Patch.Value.FIRST;
import static org.fuellock.agent.internal.rewrite.Patch.Value.INTERRUPTIBLE;
import static org.fuellock.agent.internal.rewrite.Patch.Value.NONE;
import static org.fuellock.agent.internal.rewrite.Patch.Value.PERMITS;
import static org.fuellock.agent.internal.rewrite.Patch.Value.SECOND;
import static org.fuellock.agent.internal.rewrite.Patch.Value.SHARED;
import static org.fuellock.agent.internal.rewrite.Patch.Value.THIS;
import static org.fuellock.agent.internal.rewrite.Patch.Value.TOP;
import static org.fuellock.agent.internal.rewrite.Patch.Where.AFTER_CALL;
import static org.fuellock.agent.internal.rewrite.Patch.Where.BEFORE_CALL;
import static org.fuellock.agent.internal.rewrite.Patch.Where.ENTRY;
import static org.fuellock.agent.internal.rewrite.Patch.Where.EXIT;
import static org.fuellock.agent.internal.rewrite.Patch.Where.FILTER;
import static org.fuellock.agent.internal.rewrite.Patch.Where.RETURN;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fuellock.agent.internal.rewrite.Patch.Value;
import org.fuellock.agent.internal.rewrite.Patch.Where;

/** Every hook in the JDK, in JUnit and in the ghost runtime, by the internal name of its class. */
final class Patches {
  private static final String CONCURRENT = "java/util/concurrent/";

  final Map<String, List<Patch>> byClass = new LinkedHashMap<>();
  private List<Patch> current = new ArrayList<>();

  Patches() {
    threads();
    waits();
    pools();
    futures();
    in("java/lang/invoke/InnerClassLambdaMetafactory");
    hook("spinInnerClass(", RETURN, Event.LAMBDA_MADE, TOP, THIS);
    in("org/junit/platform/launcher/core/ExecutionListenerAdapter");
    hook("executionStarted(", RETURN, Event.TEST_STARTS, FIRST, NONE);
    hook("executionFinished(", FILTER, Event.TEST_FINISHES, FIRST, SECOND);
    in("org/fuellock/ghost/internal/rules/OrderExport");
    hook("connect(", ENTRY, Event.RUNTIME_CONNECTS, THIS, NONE);
  }

  private void threads() {
    in("java/lang/Thread");
    atCall("start(", BEFORE_CALL, "start0", Event.THREAD_STARTS, THIS, NONE);
    hook("dispatchUncaughtException(", ENTRY, Event.THREAD_DIES, FIRST, NONE);
    hook("exit(", ENTRY, Event.THREAD_ENDS, NONE, NONE);
    hook("interrupt(", ENTRY, Event.INTERRUPTS, THIS, NONE);
    join("join(J)");
    if (Runtime.version().feature() >= 19) {
      in("java/lang/VirtualThread");
      hook("start(L", ENTRY, Event.THREAD_STARTS, THIS, NONE);
      hook("runContinuation(", ENTRY, Event.THREAD_MOUNTS, THIS, NONE);
      hook("run(L", EXIT, Event.THREAD_ENDS, NONE, NONE);
    }
  }

  private void waits() {
    in(CONCURRENT + "locks/LockSupport");
    hook("unpark(", ENTRY, Event.UNPARKS, THIS, NONE);
    hook("park", RETURN, Event.UNPARKED, NONE, NONE);
    for (String type : List.of("AbstractQueuedSynchronizer", "AbstractQueuedLongSynchronizer")) {
      in(CONCURRENT + "locks/" + type);
      hook("acquire(L", ENTRY, Event.QUEUES, SHARED, INTERRUPTIBLE);
    }
    in(CONCURRENT + "Semaphore");
    hook("acquire", RETURN, Event.PERMITS_TAKEN, THIS, PERMITS);
    hook("tryAcquire(", RETURN, Event.PERMITS_TAKEN, THIS, PERMITS);
    hook("release(", ENTRY, Event.PERMITS_RELEASED, THIS, PERMITS);
  }

  private void pools() {
    in(CONCURRENT + "ThreadPoolExecutor");
    hook("<init>(", RETURN, Event.POOL_MADE, THIS, NONE);
    hook("execute(", ENTRY, Event.TASK_SUBMITTED, FIRST, NONE);
    atCall("runWorker(", BEFORE_CALL, "run", Event.WORKER_RUNS, TOP, THIS);
    hook("getTask(", ENTRY, Event.WORKER_ASKS, THIS, NONE);
    hook("shutdownNow(", RETURN, Event.TASKS_DROPPED, TOP, NONE);
    hook("reject(", ENTRY, Event.TASK_REJECTED, FIRST, THIS);
    in(CONCURRENT + "ThreadPoolExecutor$DiscardOldestPolicy");
    atCall("rejectedExecution(", AFTER_CALL, "poll", Event.TASK_DISCARDED, TOP, NONE);
  }

  private void futures() {
    in(CONCURRENT + "FutureTask");
    hook("<init>(", RETURN, Event.TASK_SUBMITTED, THIS, NONE);
    hook("setException(", ENTRY, Event.TASK_FAILS, THIS, FIRST);
    in(CONCURRENT + "ForkJoinTask");
    hook("doExec(", EXIT, Event.TASK_RETURNS, NONE, NONE);
    hook("doExec(", ENTRY, Event.FORK_JOIN_TASK_RUNS, THIS, NONE);
    hook("trySetThrown(", ENTRY, Event.TASK_FAILS, THIS, FIRST);
    join("awaitDone(");
    in(CONCURRENT + "CompletableFuture");
    hook("completeThrowable(Ljava/lang/Throwable;)", ENTRY, Event.TASK_FAILS, THIS, FIRST);
    join("waitingGet(");
    for (String type : List.of("AsyncSupply", "AsyncRun")) {
      in(CONCURRENT + "CompletableFuture$" + type);
      hook("<init>(", RETURN, Event.TASK_SUBMITTED, THIS, NONE);
      hook("run(", EXIT, Event.TASK_RETURNS, NONE, NONE);
      hook("run(", ENTRY, Event.ASYNC_TASK_RUNS, THIS, NONE);
    }
  }

  private void in(String type) {
    current = new ArrayList<>();
    byClass.put(type, current);
  }

  private void join(String method) {
    hook(method, EXIT, Event.JOINS, NONE, NONE);
    hook(method, ENTRY, Event.JOINS, THIS, NONE);
  }

  private void hook(String method, Where where, Event event, Value first, Value second) {
    atCall(method, where, "", event, first, second);
  }

  private void atCall(
      String method, Where where, String callee, Event event, Value first, Value second) {
    current.add(new Patch(method, where, callee, event, first, second));
  }
}
