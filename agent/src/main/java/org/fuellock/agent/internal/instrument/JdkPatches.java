package org.fuellock.agent.internal.instrument;

import static org.fuellock.agent.internal.instrument.Patch.Argument.FIRST;
import static org.fuellock.agent.internal.instrument.Patch.Argument.INTERRUPTIBLE;
import static org.fuellock.agent.internal.instrument.Patch.Argument.NONE;
import static org.fuellock.agent.internal.instrument.Patch.Argument.PERMITS;
import static org.fuellock.agent.internal.instrument.Patch.Argument.SECOND;
import static org.fuellock.agent.internal.instrument.Patch.Argument.SHARED;
import static org.fuellock.agent.internal.instrument.Patch.Argument.THIS;
import static org.fuellock.agent.internal.instrument.Patch.Argument.TIME;
import static org.fuellock.agent.internal.instrument.Patch.Argument.TOP;
import static org.fuellock.agent.internal.instrument.Patch.Position.AFTER_CALL;
import static org.fuellock.agent.internal.instrument.Patch.Position.BEFORE_CALL;
import static org.fuellock.agent.internal.instrument.Patch.Position.ENTRY;
import static org.fuellock.agent.internal.instrument.Patch.Position.EXIT;
import static org.fuellock.agent.internal.instrument.Patch.Position.FILTER;
import static org.fuellock.agent.internal.instrument.Patch.Position.RETURN;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.instrument.Patch.Argument;
import org.fuellock.agent.internal.instrument.Patch.Position;

/**
 * The table of hooks in the JDK, in test runners and in the ghost runtime, by internal class name.
 * Many are in private methods, as {@code java.base} has them in OpenJDK 17 and 25. A hook that
 * finds no place turns its {@link Feature} off.
 */
final class JdkPatches {
  private static final String CONCURRENT = "java/util/concurrent/";

  final Map<String, List<Patch>> byClass = new LinkedHashMap<>();
  private List<Patch> current = new ArrayList<>();

  JdkPatches() {
    threads();
    waits();
    pools();
    futures();
    queues();
    inputAndOutput();
    in("java/lang/invoke/InnerClassLambdaMetafactory");
    hook("spinInnerClass(", RETURN, HookEvent.LAMBDA_MADE, TOP, THIS);
    in("java/lang/Shutdown");
    hook("halt(", ENTRY, HookEvent.JVM_ENDS, NONE, NONE);
    hook("shutdown(", RETURN, HookEvent.JVM_ENDS, NONE, NONE);
    testRunners();
    in("org/fuellock/ghost/internal/rules/OrderExport");
    hook("connect(", ENTRY, HookEvent.RUNTIME_CONNECTS, THIS, NONE);
  }

  private void threads() {
    in("java/lang/Thread");
    atCall("start(", BEFORE_CALL, "start0", HookEvent.THREAD_STARTS, THIS, NONE);
    hook("dispatchUncaughtException(", ENTRY, HookEvent.THREAD_DIES, FIRST, NONE);
    hook("exit(", ENTRY, HookEvent.THREAD_ENDS, NONE, NONE);
    hook("interrupt(", ENTRY, HookEvent.INTERRUPTS, THIS, NONE);
    around("join(J)", HookEvent.JOINS);
    hook("join(J)", ENTRY, HookEvent.JOINS_FOR, TIME, NONE);
    if (Runtime.version().feature() >= 19) {
      in("java/lang/VirtualThread");
      hook("start(L", ENTRY, HookEvent.THREAD_STARTS, THIS, NONE);
      hook("runContinuation(", ENTRY, HookEvent.THREAD_MOUNTS, THIS, NONE);
      hook("run(L", EXIT, HookEvent.THREAD_ENDS, NONE, NONE);
    }
  }

  private void waits() {
    in(CONCURRENT + "locks/LockSupport");
    hook("unpark(", ENTRY, HookEvent.UNPARKS, THIS, NONE);
    hook("parkNanos(", ENTRY, HookEvent.PARKS_FOR, TIME, NONE);
    hook("parkUntil(", ENTRY, HookEvent.PARKS_UNTIL, TIME, NONE);
    hook("park", RETURN, HookEvent.UNPARKED, NONE, NONE);
    for (String type : List.of("AbstractQueuedSynchronizer", "AbstractQueuedLongSynchronizer")) {
      in(CONCURRENT + "locks/" + type);
      hook("acquire(L", ENTRY, HookEvent.QUEUES, SHARED, INTERRUPTIBLE);
    }
    in(CONCURRENT + "Semaphore");
    hook("acquire", RETURN, HookEvent.PERMITS_TAKEN, THIS, PERMITS);
    hook("tryAcquire(", RETURN, HookEvent.PERMITS_TAKEN, THIS, PERMITS);
    hook("release(", ENTRY, HookEvent.PERMITS_RELEASED, THIS, PERMITS);
  }

  private void pools() {
    in(CONCURRENT + "AbstractExecutorService");
    hook("<init>(", RETURN, HookEvent.POOL_MADE, THIS, NONE);
    in(CONCURRENT + "ThreadPoolExecutor");
    hook("shutdown", ENTRY, HookEvent.POOL_SHUTS_DOWN, THIS, NONE);
    hook("execute(", ENTRY, HookEvent.TASK_SUBMITTED, FIRST, NONE);
    atCall("runWorker(", BEFORE_CALL, "run", HookEvent.WORKER_RUNS, TOP, THIS);
    hook("getTask(", ENTRY, HookEvent.WORKER_ASKS, THIS, NONE);
    hook("shutdownNow(", RETURN, HookEvent.TASKS_DROPPED, TOP, NONE);
    hook("reject(", ENTRY, HookEvent.TASK_REJECTED, FIRST, THIS);
    in(CONCURRENT + "ThreadPoolExecutor$DiscardOldestPolicy");
    atCall("rejectedExecution(", AFTER_CALL, "poll", HookEvent.TASK_DISCARDED, TOP, NONE);
  }

  private void futures() {
    in(CONCURRENT + "FutureTask");
    hook("<init>(", RETURN, HookEvent.TASK_SUBMITTED, THIS, NONE);
    hook("setException(", ENTRY, HookEvent.TASK_FAILS, THIS, FIRST);
    in(CONCURRENT + "ForkJoinTask");
    hook("doExec(", EXIT, HookEvent.TASK_RETURNS, NONE, NONE);
    hook("doExec(", ENTRY, HookEvent.FORK_JOIN_TASK_RUNS, THIS, NONE);
    hook("trySetThrown(", ENTRY, HookEvent.TASK_FAILS, THIS, FIRST);
    around("awaitDone(", HookEvent.JOINS);
    in(CONCURRENT + "CompletableFuture");
    hook("completeThrowable(Ljava/lang/Throwable;)", ENTRY, HookEvent.TASK_FAILS, THIS, FIRST);
    around("waitingGet(", HookEvent.JOINS);
    for (String type : List.of("AsyncSupply", "AsyncRun")) {
      in(CONCURRENT + "CompletableFuture$" + type);
      hook("<init>(", RETURN, HookEvent.TASK_SUBMITTED, THIS, NONE);
      hook("run(", EXIT, HookEvent.TASK_RETURNS, NONE, NONE);
      hook("run(", ENTRY, HookEvent.ASYNC_TASK_RUNS, THIS, NONE);
    }
  }

  private void queues() {
    for (String type : List.of("ArrayBlockingQueue", "LinkedBlockingQueue", "SynchronousQueue")) {
      in(CONCURRENT + type);
      queue("take(", "poll(", "put(", "offer(");
    }
    in(CONCURRENT + "LinkedBlockingDeque");
    queue("takeFirst(", "pollFirst(", "putLast(", "offerLast(");
  }

  private void queue(String take, String poll, String put, String offer) {
    hook(take, ENTRY, HookEvent.TAKES, THIS, NONE);
    hook(poll, ENTRY, HookEvent.TAKES, THIS, NONE);
    hook("drainTo(", ENTRY, HookEvent.TAKES, THIS, NONE);
    hook(put, ENTRY, HookEvent.PUTS, THIS, NONE);
    hook(offer, ENTRY, HookEvent.PUTS, THIS, NONE);
  }

  private void inputAndOutput() {
    in("sun/nio/ch/NioSocketImpl");
    around("implRead(", HookEvent.USES_ENDPOINT);
    around("implWrite(", HookEvent.USES_ENDPOINT);
    in("sun/nio/ch/SocketChannelImpl");
    around("read(", HookEvent.USES_ENDPOINT);
    around("write(", HookEvent.USES_ENDPOINT);
    around("blockingRead(", HookEvent.USES_ENDPOINT);
    for (String type : List.of("ServerSocketChannelImpl", "AsynchronousServerSocketChannelImpl")) {
      in("sun/nio/ch/" + type);
      hook("bind(", RETURN, HookEvent.LISTENS, THIS, NONE);
    }
    in("java/lang/ProcessImpl");
    hook("start(", RETURN, HookEvent.CHILD_STARTED, TOP, NONE);
    around("waitFor(", HookEvent.USES_ENDPOINT);
  }

  private void testRunners() {
    in("org/junit/platform/launcher/core/ExecutionListenerAdapter");
    hook("executionStarted(", RETURN, HookEvent.TEST_STARTS, THIS, FIRST);
    hook("executionFinished(", FILTER, HookEvent.TEST_FINISHES, FIRST, SECOND);
    in("org/junit/runners/ParentRunner");
    hook("run(", ENTRY, HookEvent.JUNIT4_CLASS_STARTS, THIS, FIRST);
    hook("run(", RETURN, HookEvent.JUNIT4_CLASS_FINISHES, THIS, NONE);
    in("org/junit/runner/notification/RunNotifier");
    hook("fireTestStarted(", RETURN, HookEvent.JUNIT4_TEST_STARTS, THIS, FIRST);
    hook("fireTestFailure(", FILTER, HookEvent.JUNIT4_FAILS, FIRST, NONE);
    hook("fireTestFinished(", ENTRY, HookEvent.JUNIT4_TEST_FINISHES, FIRST, NONE);
    in("org/testng/TestNG");
    hook("run()", ENTRY, HookEvent.TESTNG_RUNS, THIS, NONE);
    in("org/apache/maven/surefire/booter/SystemPropertyManager");
    hook("setSystemProperties(", RETURN, HookEvent.SUREFIRE_SETS_PROPERTIES, NONE, NONE);
    in("org/apache/maven/surefire/api/booter/ForkingRunListener");
    hook("testSetStarting(", RETURN, HookEvent.SUREFIRE_SET_STARTS, THIS, FIRST);
    hook("testSetCompleted(", ENTRY, HookEvent.SUREFIRE_SET_COMPLETES, NONE, NONE);
  }

  private void in(String type) {
    current = new ArrayList<>();
    byClass.put(type, current);
  }

  /** Passes the receiver as the method begins, and null as it ends. */
  private void around(String method, HookEvent event) {
    hook(method, EXIT, event, NONE, NONE);
    hook(method, ENTRY, event, THIS, NONE);
  }

  private void hook(
      String method, Position where, HookEvent event, Argument first, Argument second) {
    atCall(method, where, "", event, first, second);
  }

  private void atCall(
      String method,
      Position where,
      String callee,
      HookEvent event,
      Argument first,
      Argument second) {
    current.add(new Patch(method, where, callee, event, first, second));
  }
}
