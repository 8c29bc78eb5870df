package org.fuellock.agent.internal.snapshot;

import java.lang.management.ThreadInfo;
import java.util.Arrays;
import java.util.List;
import org.fuellock.agent.internal.jdk.JdkMonitors;
import org.fuellock.agent.internal.jdk.JdkMonitors.Monitor;
import org.fuellock.agent.internal.jdk.JdkMonitors.MonitorState;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.loopanalysis.BusyWait;
import org.fuellock.agent.internal.record.BusyWaitProgress;
import org.fuellock.agent.internal.record.RunningTask;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.jspecify.annotations.Nullable;

/**
 * One observation of a thread. The next snapshot reuses it if the thread has not run, so what is
 * costly to read, such as the stack, is read once.
 */
public final class ThreadSample {
  public final ThreadRecord record;

  /** It is {@code WAITING} also in a timed wait whose limit will never be reached. */
  public final Thread.State state;

  /** What it is parked on. */
  public final @Nullable Object blocker;

  public final long sinceNanos = System.nanoTime();

  /** How often the thread had come back from a park. */
  public final long parks;

  /** Changes whenever the thread runs. */
  final long moves;

  /** The JVM's latest view of the thread or its carrier, unless it is parked or unmounted. */
  @Nullable ThreadInfo info;

  /** Its wait in checked code, which it sits out in slices, as of the latest snapshot. */
  @Nullable CheckedWait checked;

  /** Its busy-wait, as of the latest snapshot. Going round that counts as doing nothing. */
  BusyWaitProgress.@Nullable PollSample poll;

  /** Whether the latest snapshot found it unparked, and not yet running. */
  boolean woken;

  /** Whether it has lasted from one snapshot to the next. */
  boolean settled;

  /** The class that it waits for; empty if none, and null until the JVM has been asked. */
  public @Nullable String awaitedClass;

  /** Its position in the latest snapshot. With 100,000 threads, a map by sample is slow. */
  int index;

  // Read from the JVM on first use.
  @Nullable List<StackTraceElement> stack;
  @Nullable MonitorState monitors;

  ThreadSample(
      ThreadRecord record,
      Thread.State state,
      @Nullable Object blocker,
      long parks,
      long moves,
      @Nullable ThreadInfo info) {
    this.record = record;
    this.state = state;
    this.blocker = blocker;
    this.parks = parks;
    this.moves = moves;
    this.info = info;
  }

  public Thread thread() {
    return record.thread;
  }

  public String name() {
    return JdkThreads.nameOf(thread());
  }

  public int index() {
    return index;
  }

  public @Nullable ThreadInfo info() {
    return info;
  }

  public @Nullable CheckedWait checked() {
    return checked;
  }

  /** Returns the busy-wait that it is in. */
  public @Nullable BusyWait loop() {
    return poll == null ? null : poll.loop();
  }

  /** Whether it wakes or runs now and then, and yet stays in one wait. */
  public boolean takesTurns() {
    return checked != null || poll != null;
  }

  /** Returns a count of its attempts, in all its waits. */
  public long turns() {
    return poll != null ? poll.passes() : checked != null ? checked.turns() : 0;
  }

  /** Returns by how much that must grow to show that the wait goes on; 0 if it shows by itself. */
  public int turnsToShow() {
    // The first may end an attempt that began before the hang did.
    return poll != null ? poll.loop().passesPerTurn : checked != null && !checked.exact() ? 2 : 0;
  }

  /** Returns a key that threads share if they come from one place and wait in one way. */
  public List<?> likeness() {
    RunningTask task = record.task();
    return Arrays.asList(
        record.startSite,
        task == null ? null : task.site(),
        state,
        blocker == null ? null : blocker.getClass());
  }

  public boolean isSettled() {
    return settled;
  }

  public List<StackTraceElement> stack() {
    if (stack == null) {
      stack = StackFrames.belowHooks(JdkThreads.stack(thread()));
    }
    return stack;
  }

  public MonitorState monitors() {
    if (monitors == null) {
      monitors = JdkMonitors.usage(thread());
    }
    return monitors;
  }

  /** Returns the monitor that it is blocked on, or on which it has called {@code wait}. */
  public @Nullable Monitor awaitedMonitor() {
    Monitor named = info == null || record.isVirtual ? null : JdkMonitors.of(info.getLockInfo());
    return named != null ? named : monitors().awaited();
  }

  /** Whether it waits without a time limit, and nothing has been done yet to end that. */
  public boolean isWaitingForOthers() {
    if (takesTurns() || state == Thread.State.BLOCKED) {
      return true;
    }
    return state == Thread.State.WAITING && !JdkThreads.isInterrupted(thread()) && !isUnparked();
  }

  /** Whether it has been unparked, and has yet to be scheduled. */
  boolean isUnparked() {
    return woken && isParked();
  }

  /** Whether it is inside {@code System.exit}, and joins a shutdown hook. */
  public boolean isExiting() {
    return record.awaited() instanceof Thread
        && StackFrames.has(stack(), "java.lang.ApplicationShutdownHooks", "runHooks");
  }

  public boolean isParked() {
    return blocker != null
        || (isWaiting() && !stack().isEmpty() && stack().get(0).getMethodName().startsWith("park"));
  }

  @SuppressWarnings("ReferenceEquality") // Equality would run the program's equals.
  boolean isAt(Thread.State otherState, @Nullable Object otherBlocker, long otherMoves) {
    return moves == otherMoves && state == otherState && blocker == otherBlocker;
  }

  boolean isWaiting() {
    return state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
  }
}
