package org.fuellock.agent.internal.stall;

import java.util.ArrayList;
import java.util.List;
import org.fuellock.agent.internal.detect.Liveness;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.loopanalysis.SourceLoop;
import org.fuellock.agent.internal.loopanalysis.SourceLoop.LoopExit;
import org.fuellock.agent.internal.record.OpenResources;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;

/**
 * Tells a thread that is stuck in a piece of work from one that has none, in one snapshot.
 *
 * <p>A test and {@code main} are pieces of work. So is the user's code that a library or a pool has
 * called, unless it is a loop that serves for ever. A thread with none of the user's code waits for
 * work, unless it wants a lock or room in a queue.
 */
public final class WorkClassifier {
  private final WaitForGraph graph;
  private final CodeReader code;
  private final ServerWaits server;

  WorkClassifier(WaitForGraph graph, CodeReader code, ServerWaits server) {
    this.graph = graph;
    this.code = code;
    this.server = server;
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
    } else if (passesTime || activity == Activity.IDLE || ServerWaits.awaitsCallers(sample)) {
      return WorkState.IDLE;
    } else if (record.isMain()) {
      return server.keepsServerAlive(sample, activity) ? WorkState.IDLE : WorkState.AT_WORK;
    }
    WorkState state =
        UserCode.innermost(sample.stack()) < 0
            ? ofLibraryThread(sample, activity)
            : ofUserThread(sample, activity, loops);
    TestRun test = record.test();
    boolean isLeftOver = test != null && !test.isOpen();
    return isLeftOver && state == WorkState.AT_WORK ? WorkState.UNCLEAR : state;
  }

  private WorkState ofLibraryThread(ThreadSample sample, Activity activity) {
    if (activity.isLock()) {
      // Threads take turns at a selector or a server socket by way of a lock.
      return ServerWaits.awaitsCallers(graph.root(sample)) ? WorkState.IDLE : WorkState.AT_WORK;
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
        if (!isCallback && server.keepsServerAlive(sample, activity)) {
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
        boolean awaitsReply = sample.record.endpoint() != null && !server.isServing();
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
            && UserCode.isInLibrary(sample.stack()));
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
          case NOTIFY, CONDITION, PARK, RETRY, RUN -> !UserCode.isInLibrary(stack);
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

  private Activity activityOf(ThreadSample sample) {
    WaitEdge edge = graph.of(sample);
    return edge == null ? ActivityClassifier.of(sample) : edge.activity();
  }
}
