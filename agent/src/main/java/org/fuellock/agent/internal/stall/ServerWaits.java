package org.fuellock.agent.internal.stall;

import java.util.List;
import java.util.regex.Pattern;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.jdk.JdkSockets;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.record.FailureLog;
import org.fuellock.agent.internal.record.IoHandler;
import org.fuellock.agent.internal.record.SynchronizerHistory;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.JvmSnapshot;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.jspecify.annotations.Nullable;

/** Recognises the waits of a healthy server in one snapshot: for callers, and for its own end. */
final class ServerWaits {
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

  private final JvmSnapshot snapshot;
  private final CodeReader code;
  private @Nullable Boolean isServing;

  ServerWaits(JvmSnapshot snapshot, CodeReader code) {
    this.snapshot = snapshot;
    this.code = code;
  }

  /** Whether the JVM takes connections. A socket that is bound, and that nobody serves, is none. */
  boolean isServing() {
    if (isServing == null) {
      List<List<StackTraceElement>> stacks =
          snapshot.samples().stream()
              .filter(sample -> sample.record.origin == CodeOwner.PROGRAM || sample.record.isMain())
              .limit(MAX_SEARCHED)
              .map(ThreadSample::stack)
              .toList();
      isServing =
          IoHandler.hasListeningChannel()
              || stacks.stream().anyMatch(ServerWaits::accepts)
              || (stacks.stream().anyMatch(ServerWaits::isInNativeLibrary)
                  && JdkSockets.isProcessListening());
    }
    return isServing;
  }

  /**
   * Whether the JVM serves, and this is the sort of call with which a program waits for its end.
   */
  boolean keepsServerAlive(ThreadSample sample, Activity activity) {
    List<StackTraceElement> stack = sample.stack();
    int user = UserCode.innermost(stack);
    boolean fits =
        switch (activity) {
          case NOTIFY, CONDITION, PARK, POLL, SLEEP, FUTURE, JOIN -> true;
          case LATCH -> sample.blocker == null || isUntouchedGate(sample.blocker);
          case INPUT_OUTPUT -> readsStandardInput(sample);
          default -> false;
        };
    if (!fits || (sample.blocker != null && FailureLog.CAPTURED.get(sample.blocker) != null)) {
      return false;
    } else if (activity == Activity.INPUT_OUTPUT) {
      return true;
    } else if (user > 0) {
      String callee = stack.get(user - 1).getMethodName();
      boolean isNamedSo =
          (KEEPS_ALIVE.matcher(callee).matches() && !code.usesResult(stack.get(user), callee))
              || stack.stream()
                  .limit(user)
                  .anyMatch(frame -> AWAITS_SHUTDOWN.matcher(frame.getMethodName()).matches());
      boolean joinsFuture = activity == Activity.FUTURE && !UserCode.isInLibrary(stack);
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

  static boolean awaitsCallers(ThreadSample sample) {
    return ActivityClassifier.insideJdk(sample).stream()
            .anyMatch(frame -> AWAITS_CALLERS.matcher(methodOf(frame)).matches())
        && !awaitsReply(sample.stack());
  }

  /** A client library may select on the thread that has called it. */
  private static boolean awaitsReply(List<StackTraceElement> stack) {
    return UserCode.innermost(stack) >= 0
        && UserCode.isInLibrary(stack)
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
