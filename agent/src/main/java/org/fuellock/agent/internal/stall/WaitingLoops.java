package org.fuellock.agent.internal.stall;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkSockets;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.loopanalysis.SourceLoop;
import org.fuellock.agent.internal.loopanalysis.SourceLoop.LoopExit;
import org.fuellock.agent.internal.record.Failure.Ending;
import org.fuellock.agent.internal.record.FailureLog;
import org.jspecify.annotations.Nullable;

/**
 * Tells from several looks at a thread whether it goes round a loop that gets nowhere.
 *
 * <p>The frames that all looks share show the loop that the thread is in. It is a loop that waits
 * if it pauses or spins, and ends only on a condition. Such a loop may still do work on each turn,
 * as a poller's does. Work allocates, so one that allocates next to nothing gets nowhere. So does
 * one whose body is only a sleep, and one in a library, under a call that the user's code makes
 * only once, even if it is woken between its sleeps: it may ask another thread to test its
 * condition.
 */
final class WaitingLoops {
  /** Enough for a queue node, an iterator and a boxed number. */
  private static final long BYTES_PER_IDLE_TURN = 160;

  /** What linking a call or loading a small class takes. */
  private static final long SPARE_BYTES = 4096;

  private WaitingLoops() {}

  static boolean isWaitingLoop(List<Look> looks, CodeReader code, boolean isTest) {
    List<StackTraceElement> stack = looks.get(looks.size() - 1).stack();
    boolean pauses = 2 * looks.stream().filter(WaitingLoops::isPause).count() > looks.size();
    boolean wasWoken = looks.stream().skip(1).anyMatch(Look::wasWoken);
    if (pauses && sharedDepth(looks) == stack.size() && isInPipe(looks)) {
      return true;
    }
    for (int depth = sharedDepth(looks); depth > 0; depth--) {
      SourceLoop loop = sharedLoop(looks, depth, code);
      if (loop == null || (!pauses && !loop.spins() && loop.exit() == LoopExit.BY_ITSELF)) {
        continue; // A spin may well run a short loop to test its condition.
      }
      List<StackTraceElement> outer = stack.subList(stack.size() - depth, stack.size());
      if (loop.exit() != LoopExit.ON_CONDITION) {
        return false;
      } else if (!pauses) {
        return !wasWoken
            && allocatesNothing(looks)
            && (loop.spins() || followsDeath(looks, outer.get(0)));
      }
      boolean isIdle = isTest || loop.onlyAsks() || allocatesNothing(looks);
      return (!wasWoken && isIdle) || isCalledOnce(outer, code);
    }
    return false;
  }

  /** The JDK's pipes wait in a loop of their own, which wakes once a second while nothing moves. */
  private static boolean isInPipe(List<Look> looks) {
    Look first = looks.get(0);
    Look last = looks.get(looks.size() - 1);
    return StackFrames.has(last.stack(), "java.io.PipedInputStream", "")
        && last.pauses() - first.pauses()
            <= NANOSECONDS.toSeconds(last.nanos() - first.nanos()) + 1;
  }

  /** Returns through how many frames from the outermost all looks are in the same calls. */
  private static int sharedDepth(List<Look> looks) {
    for (int depth = 1; ; depth++) {
      StackTraceElement first = frameAt(looks.get(0), depth);
      boolean sameLine = true;
      for (Look look : looks) {
        StackTraceElement frame = frameAt(look, depth);
        if (first == null
            || frame == null
            || !frame.getMethodName().equals(first.getMethodName())
            || !frame.getClassName().equals(first.getClassName())) {
          return depth - 1;
        }
        sameLine &= frame.getLineNumber() == first.getLineNumber();
      }
      if (!sameLine) {
        return depth;
      }
    }
  }

  /** Returns the innermost loop that is around all looks, in their frames at this depth. */
  private static @Nullable SourceLoop sharedLoop(List<Look> looks, int depth, CodeReader code) {
    List<SourceLoop> shared = null;
    for (Look look : looks) {
      List<SourceLoop> around = code.loopsAround(Objects.requireNonNull(frameAt(look, depth)));
      if (around == null) {
        return null;
      }
      shared = shared == null ? around : shared.stream().filter(around::contains).toList();
    }
    return shared == null || shared.isEmpty() ? null : shared.get(0);
  }

  private static @Nullable StackTraceElement frameAt(Look look, int depth) {
    return depth <= look.stack().size() ? look.stack().get(look.stack().size() - depth) : null;
  }

  /** Whether the loop, in the first frame, is a library's, and no loop can have called it anew. */
  private static boolean isCalledOnce(List<StackTraceElement> outer, CodeReader code) {
    int user = UserCode.innermost(outer);
    return user > 0
        && outer.stream()
            .skip(user)
            .allMatch(
                frame ->
                    UserCode.owns(frame)
                        ? List.of().equals(code.loopsAround(frame))
                        : !frame.getMethodName().startsWith("forEach"));
  }

  /** A loop that neither pauses nor says that it spins may compute, unless its peer has died. */
  private static boolean followsDeath(List<Look> looks, StackTraceElement loop) {
    String root = UserCode.rootOf(loop.getClassName());
    long span = looks.get(looks.size() - 1).nanos() - looks.get(0).nanos();
    return FailureLog.recent().stream()
        .anyMatch(
            entry ->
                entry.failure().ending() == Ending.THREAD_DIED
                    && looks.get(0).nanos() - entry.nanos() < span
                    && entry.failure().stack().passesThrough(root));
  }

  private static boolean allocatesNothing(List<Look> looks) {
    Look first = looks.get(0);
    Look last = looks.get(looks.size() - 1);
    long allowance = SPARE_BYTES + BYTES_PER_IDLE_TURN * (last.pauses() - first.pauses());
    return first.bytes() >= 0 && last.bytes() - first.bytes() <= allowance;
  }

  private static boolean isPause(Look look) {
    if (look.stack().isEmpty() || CodeOwner.of(look.stack().get(0)) != CodeOwner.JDK) {
      return false;
    }
    String method = look.stack().get(0).getMethodName();
    return Stream.of("park", "sleep", "wait", "yield").anyMatch(method::startsWith)
        || JdkSockets.isSelecting(look.stack());
  }
}
