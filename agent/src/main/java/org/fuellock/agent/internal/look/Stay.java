package org.fuellock.agent.internal.look;

import java.lang.management.ThreadInfo;
import java.util.List;
import org.fuellock.agent.internal.bytecode.BusyWait;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Monitors;
import org.fuellock.agent.internal.jdk.Monitors.Monitor;
import org.fuellock.agent.internal.jdk.Monitors.Usage;
import org.fuellock.agent.internal.trail.Spin;
import org.fuellock.agent.internal.trail.Trail;
import org.jspecify.annotations.Nullable;

/**
 * A thread in one place. Two sweeps have the same stay only if the thread did nothing between them,
 * so what is costly to find out about it is found out once.
 */
public final class Stay {
  public final Trail trail;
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

  /** Its wait in checked code, which it sits out in slices, as of the latest sweep. */
  @Nullable CheckedWait checked;

  /** Its busy-wait, as of the latest sweep. Going round that counts as doing nothing. */
  Spin.@Nullable Poll poll;

  /** Whether the latest sweep found it unparked, and not yet running. */
  boolean woken;

  /** Whether it has lasted from one sweep to the next. */
  boolean settled;

  /** The class that it waits for; empty if none, and null until the JVM has been asked. */
  @Nullable String awaitedClass;

  /** Its debt, and the number of the {@link Debts} that inferred it. A map is slow for a crowd. */
  @Nullable Debt debt;

  long debtNumber;

  private @Nullable List<StackTraceElement> stack;
  private @Nullable Usage monitors;

  Stay(
      Trail trail,
      Thread.State state,
      @Nullable Object blocker,
      long moves,
      @Nullable ThreadInfo info) {
    this.trail = trail;
    this.state = state;
    this.blocker = blocker;
    this.parks = trail.parks();
    this.moves = moves;
    this.info = info;
  }

  public Thread thread() {
    return trail.thread;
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

  public boolean isSettled() {
    return settled;
  }

  public List<StackTraceElement> stack() {
    if (stack == null) {
      stack = Code.belowHooks(List.of(thread().getStackTrace()));
    }
    return stack;
  }

  public Usage monitors() {
    if (monitors == null) {
      monitors = Monitors.usage(thread());
    }
    return monitors;
  }

  /** Returns the monitor that it is blocked on, or on which it has called {@code wait}. */
  public @Nullable Monitor awaitedMonitor() {
    Monitor named = info == null || trail.isVirtual ? null : Monitors.of(info.getLockInfo());
    return named != null ? named : monitors().awaited();
  }

  /** Whether it waits without a time limit, and nothing has been done yet to end that. */
  public boolean isWaitingForOthers() {
    if (takesTurns() || state == Thread.State.BLOCKED) {
      return true;
    }
    return state == Thread.State.WAITING && !thread().isInterrupted() && !(woken && isParked());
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
