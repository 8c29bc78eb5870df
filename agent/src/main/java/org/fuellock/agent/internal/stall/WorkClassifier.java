package org.fuellock.agent.internal.stall;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.fuellock.agent.internal.detect.Liveness;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.jdk.JdkSockets;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.loopanalysis.SourceLoop;
import org.fuellock.agent.internal.loopanalysis.SourceLoop.LoopExit;
import org.fuellock.agent.internal.record.FailureLog;
import org.fuellock.agent.internal.record.IoHandler;
import org.fuellock.agent.internal.record.OpenResources;
import org.fuellock.agent.internal.record.SynchronizerHistory;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.jspecify.annotations.Nullable;

/**
 * Tells a thread that is stuck in a piece of work from one that has none, in one snapshot.
 *
 * <p>A test and {@code main} are pieces of work. So is the user's code that a library or a pool has
 * called, unless it is a loop that serves for ever. A thread with none of the user's code waits for
 * work, unless it wants a lock or room in a queue.
 */
public final class WorkClassifier {
  /** The methods in which the JDK waits for a caller, an event or a datagram. */
  private static final Pattern AWAITS_CALLERS =
      Pattern.compile(
          "java\\.net\\.ServerSocket\\.\\w*[aA]ccept|sun\\.nio\\.ch\\.ServerSocket\\w+\\.accept"
              + "|sun\\.nio\\.ch\\.SelectorImpl\\.select|sun\\.nio\\.fs\\.AbstractWatchService\\.\\w+"
              + "|sun\\.nio\\.ch\\.Datagram\\w+\\.receive");

  /** What programs call to wait for a server's end, and not for its start. */
  private static final Pattern KEEPS_ALIVE =
      Pattern.compile(
          "(await|block|join|park|sleep|sync|wait)"
              + "(?!\\w*(Connected|Healthy|Ready|Running|Start))([A-Z]\\w*)?");

  private static final Pattern AWAITS_SHUTDOWN =
      Pattern.compile("(await|block|wait)\\w*(Exit|Shutdown|Stop|Termination)");

  /** Of a crowd of virtual threads, only so many have their stacks read. */
  private static final int MAX_SEARCHED = 4096;

  private final WaitForGraph graph;
  private final CodeReader code;
  private @Nullable Boolean isServing;

  WorkClassifier(WaitForGraph graph, CodeReader code) {
    this.graph = graph;
    this.code = code;
  }

  /** Whether the user's code was called by a library, or by a server or a timer of the JDK. */
  public static boolean isCallback(List<StackTraceElement> stack) {
    boolean called = false;
    for (int i = stack.size() - 1; i >= 0; i--) {
      StackTraceElement frame = stack.get(i);
      if (UserCode.owns(frame)) {
        return called;
      }
      called |=
          UserCode.isLibrary(frame)
              || frame.getClassName().startsWith("sun.net.")
              || frame.getClassName().equals("java.util.TimerThread");
    }
    return false;
  }

  /** Takes a thread that makes no progress, and whether it goes round a loop meanwhile. */
  WorkState stateOf(ThreadSample sample, boolean loops) {
    ThreadRecord record = sample.record;
    if (sample.isExiting()) {
      return WorkState.AT_WORK;
    }
    boolean isWatched =
        record.origin == CodeOwner.PROGRAM || record.isMain() || record.isTestBody();
    if (!isWatched || Liveness.isRunnersWait(sample) || !CodeOwner.hasProgram(sample.stack())) {
      return WorkState.IDLE;
    }
    Activity activity = activityOf(sample);
    boolean passesTime = !loops && (activity == Activity.SLEEP || activity == Activity.RUN);
    if (record.isTestBody()) {
      return passesTime && sample.state != Thread.State.WAITING
          ? WorkState.IDLE
          : WorkState.AT_WORK;
    } else if (passesTime || activity == Activity.IDLE || awaitsCallers(sample)) {
      return WorkState.IDLE;
    } else if (record.isMain()) {
      return keepsServerAlive(sample) ? WorkState.IDLE : WorkState.AT_WORK;
    }
    WorkState state =
        UserCode.innermost(sample.stack()) < 0
            ? ofLibraryThread(sample, activity)
            : ofUserThread(sample, activity, loops);
    TestRun test = record.test();
    boolean isLeftOver = test != null && !test.isOpen();
    return isLeftOver && state == WorkState.AT_WORK ? WorkState.UNCLEAR : state;
  }

  /** Whether the JVM takes connections. A socket that is bound, and that nobody serves, is none. */
  boolean isServing() {
    if (isServing == null) {
      List<List<StackTraceElement>> stacks =
          graph.snapshot.samples().stream()
              .filter(sample -> sample.record.origin == CodeOwner.PROGRAM || sample.record.isMain())
              .limit(MAX_SEARCHED)
              .map(ThreadSample::stack)
              .toList();
      isServing =
          IoHandler.hasListeningChannel()
              || stacks.stream().anyMatch(WorkClassifier::accepts)
              || (stacks.stream().anyMatch(WorkClassifier::isInNativeLibrary)
                  && JdkSockets.isProcessListening());
    }
    return isServing;
  }

  private WorkState ofLibraryThread(ThreadSample sample, Activity activity) {
    if (activity.isLock()) {
      // Threads take turns at a selector or a server socket by way of a lock.
      return awaitsCallers(graph.root(sample)) ? WorkState.IDLE : WorkState.AT_WORK;
    }
    return switch (activity) {
      case PUT, CLASS_INIT, CARRIER, QUEUED_TASK -> WorkState.AT_WORK;
      case FUTURE, RUNNING_TASK, PROCESS -> WorkState.UNCLEAR;
      default -> WorkState.IDLE;
    };
  }

  private WorkState ofUserThread(ThreadSample sample, Activity activity, boolean loops) {
    List<StackTraceElement> stack = sample.stack();
    boolean isCallback = isCallback(stack);
    if (activity.isLock() || !OpenResources.handedOutBy(stack).isEmpty()) {
      return WorkState.AT_WORK;
    }
    return switch (activity) {
      case PUT, CLASS_INIT, CARRIER, QUEUED_TASK, DROPPED_TASK, STAMPED_LOCK, SIGNAL ->
          WorkState.AT_WORK;
      // If what it waits for is stalled, that causes the warning.
      case JOIN, RUNNING_TASK -> WorkState.UNCLEAR;
      default -> {
        if (!isCallback && keepsServerAlive(sample)) {
          yield WorkState.IDLE;
        } else if (!awaitsResult(sample, activity) && servesForEver(stack, activity, loops)) {
          yield loops || sample.loop() != null ? WorkState.IDLE : WorkState.UNCLEAR;
        }
        boolean mayWaitForEver =
            activity == Activity.PROCESS
                || activity == Activity.INPUT_OUTPUT
                || (activity != Activity.FUTURE
                    && sample.record.task() == null
                    && !sample.record.isVirtual
                    && sample.thread().isDaemon());
        boolean awaitsReply = sample.record.endpoint() != null && !isServing();
        yield isCallback || !mayWaitForEver || (awaitsReply && activity == Activity.INPUT_OUTPUT)
            ? WorkState.AT_WORK
            : WorkState.UNCLEAR;
      }
    };
  }

  /** A latch serves once, so a library waits on one for a result and not for the next job. */
  private static boolean awaitsResult(ThreadSample sample, Activity activity) {
    return activity == Activity.FUTURE
        || (activity == Activity.LATCH
            && sample.state == Thread.State.WAITING
            && waitsInLibrary(sample.stack()));
  }

  /**
   * Whether the user's code waits inside a loop that has no end of its own. The loop that tests the
   * condition of a wait does not count, nor does one that polls inside another.
   */
  private boolean servesForEver(
      List<StackTraceElement> stack, Activity activity, boolean goesRound) {
    boolean isCallback = isCallback(stack);
    List<SourceLoop> around = new ArrayList<>();
    for (StackTraceElement frame : stack) {
      List<SourceLoop> loops = UserCode.owns(frame) ? code.loopsAround(frame) : List.of();
      if (loops == null && !isCallback) {
        return true;
      }
      around.addAll(loops == null ? List.of() : loops);
    }
    boolean isGuarded =
        switch (activity) {
          case NOTIFY, CONDITION, PARK, RETRY, RUN -> !waitsInLibrary(stack);
          case SLEEP, POLL -> isCallback;
          default -> false;
        };
    boolean pollsForOneItem = goesRound && around.size() > 1;
    if ((isGuarded || pollsForOneItem)
        && !around.isEmpty()
        && around.get(0).exit() == LoopExit.ON_CONDITION) {
      around.remove(0);
    }
    return around.stream().anyMatch(loop -> loop.exit() != LoopExit.BY_ITSELF);
  }

  /**
   * Whether the JVM serves, and this is the sort of call with which a program waits for its end.
   */
  private boolean keepsServerAlive(ThreadSample sample) {
    List<StackTraceElement> stack = sample.stack();
    int user = UserCode.innermost(stack);
    boolean fits =
        switch (activityOf(sample)) {
          case NOTIFY, CONDITION, PARK, POLL, SLEEP, FUTURE, JOIN -> true;
          case LATCH -> sample.blocker == null || isUntouchedGate(sample.blocker);
          case INPUT_OUTPUT -> readsStandardInput(sample);
          default -> false;
        };
    if (!fits || (sample.blocker != null && FailureLog.CAPTURED.get(sample.blocker) != null)) {
      return false;
    } else if (activityOf(sample) == Activity.INPUT_OUTPUT) {
      return true;
    } else if (user > 0) {
      String callee = stack.get(user - 1).getMethodName();
      boolean isNamedSo =
          (KEEPS_ALIVE.matcher(callee).matches() && !code.usesResult(stack.get(user), callee))
              || stack.stream()
                  .limit(user)
                  .anyMatch(frame -> AWAITS_SHUTDOWN.matcher(frame.getMethodName()).matches());
      boolean joinsFuture = activityOf(sample) == Activity.FUTURE && !waitsInLibrary(stack);
      return isNamedSo && !joinsFuture && isServing();
    }
    return isServing();
  }

  private static boolean isUntouchedGate(Object latch) {
    return JdkLocks.state(latch) == 1
        && SynchronizerHistory.uses(System.identityHashCode(latch)).isEmpty();
  }

  private static boolean readsStandardInput(ThreadSample sample) {
    return StackFrames.has(sample.stack(), "java.io.FileInputStream", "read")
        && sample.monitors().held().stream()
            .noneMatch(held -> IoHandler.childOf(held.monitor().hash()) != null);
  }

  private Activity activityOf(ThreadSample sample) {
    WaitEdge edge = graph.of(sample);
    return edge == null ? ActivityClassifier.of(sample) : edge.activity();
  }

  private static boolean waitsInLibrary(List<StackTraceElement> stack) {
    StackTraceElement caller = StackFrames.caller(stack);
    return caller != null && UserCode.isLibrary(caller);
  }

  private static boolean awaitsCallers(ThreadSample sample) {
    return ActivityClassifier.insideJdk(sample).stream()
            .anyMatch(frame -> AWAITS_CALLERS.matcher(methodOf(frame)).matches())
        && !awaitsReply(sample.stack());
  }

  /** A client library may select on the thread that has called it. */
  private static boolean awaitsReply(List<StackTraceElement> stack) {
    return UserCode.innermost(stack) >= 0
        && waitsInLibrary(stack)
        && JdkSockets.isSelecting(stack)
        && !IoHandler.hasListeningChannel();
  }

  private static boolean accepts(List<StackTraceElement> stack) {
    return StackFrames.has(stack, "java.net.ServerSocket", "implAccept");
  }

  private static boolean isInNativeLibrary(List<StackTraceElement> stack) {
    return !stack.isEmpty() && stack.get(0).isNativeMethod() && UserCode.isLibrary(stack.get(0));
  }

  private static String methodOf(StackTraceElement frame) {
    return frame.getClassName() + "." + frame.getMethodName();
  }
}
