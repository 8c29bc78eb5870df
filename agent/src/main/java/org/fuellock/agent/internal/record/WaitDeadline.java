package org.fuellock.agent.internal.record;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.List;
import java.util.function.Supplier;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.jspecify.annotations.Nullable;

/**
 * Whether the time limit of a thread's wait is one that will never be reached. Programs pass {@code
 * Long.MAX_VALUE}, or the like, to say that there is none. Only that thread writes this.
 */
public final class WaitDeadline {
  private static final long NEVER_NANOS = DAYS.toNanos(10 * 365);

  /** {@code ExecutorService.close} waits for a day at a time, without end. */
  private static final long CLOSING_NANOS = HOURS.toNanos(23);

  private volatile boolean parksForEver;
  private volatile boolean joinsForEver;

  /**
   * The site of its latest {@code wait} or sleep, if that had no real limit. On JDK 17 both are
   * native, and no hook sees one end by an exception. So this counts only while the stack agrees.
   */
  private volatile @Nullable String pausesForEverAt;

  public void parksFor(long nanos) {
    if (nanos >= NEVER_NANOS || (nanos >= CLOSING_NANOS && isClosingPool())) {
      parksForEver = true;
    }
  }

  public void parksUntil(long epochMillis) {
    parksFor(MILLISECONDS.toNanos(Math.max(0, epochMillis) - System.currentTimeMillis()));
  }

  public void joinsFor(long millis) {
    joinsForEver = isNever(millis);
  }

  public void pausesFor(long millis, String site) {
    if (isNever(millis) || pausesForEverAt != null) {
      pausesForEverAt = isNever(millis) ? site : null;
    }
  }

  void parkEnds() {
    if (parksForEver) {
      parksForEver = false;
    }
  }

  /** Whether the timed wait of the thread with this record has, or may have, no real limit. */
  public boolean mayBeNever(ThreadRecord record) {
    return isSurelyNever(record) || pausesForEverAt != null;
  }

  /** Settles that, from the thread's stack if need be. */
  public boolean isNever(ThreadRecord record, Supplier<List<StackTraceElement>> stack) {
    String site = pausesForEverAt;
    return isSurelyNever(record) || (site != null && pausesAt(stack.get(), site));
  }

  private boolean isSurelyNever(ThreadRecord record) {
    return parksForEver || (joinsForEver && record.awaited instanceof Thread);
  }

  private static boolean isNever(long millis) {
    return MILLISECONDS.toNanos(millis) >= NEVER_NANOS;
  }

  private static boolean pausesAt(List<StackTraceElement> stack, String site) {
    StackTraceElement caller = StackFrames.caller(stack);
    int index = caller == null ? 0 : stack.indexOf(caller);
    if (caller == null || index == 0 || !StackFrames.site(caller).equals(site)) {
      return false;
    }
    StackTraceElement called = stack.get(index - 1);
    String method = called.getClassName() + "." + called.getMethodName();
    return method.equals("java.lang.Object.wait") || method.equals("java.lang.Thread.sleep");
  }

  private static boolean isClosingPool() {
    for (StackTraceElement frame : StackFrames.currentStack()) {
      if (CodeOwner.of(frame) != CodeOwner.JDK) {
        return false;
      } else if (frame.getMethodName().equals("close")
          && frame.getClassName().startsWith("java.util.concurrent.")) {
        return true;
      }
    }
    return false;
  }
}
