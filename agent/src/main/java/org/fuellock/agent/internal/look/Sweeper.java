package org.fuellock.agent.internal.look;

import java.lang.management.ThreadInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.agent.internal.jdk.Classes;
import org.fuellock.agent.internal.jdk.Monitors;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.jdk.Threads;
import org.fuellock.agent.internal.trail.Spin;
import org.fuellock.agent.internal.trail.Trail;
import org.fuellock.agent.internal.trail.Trails;
import org.jspecify.annotations.Nullable;

/**
 * Takes sweeps. It stops no thread, and asks the JVM only about threads that are not parked: a
 * parked one counts its own moves.
 */
public final class Sweeper {
  private static final long UNMEASURED = -1;

  private final CheckedCode checkedCode;
  private final Classes loaded;

  public Sweeper(CheckedCode checkedCode, Classes loaded) {
    this.checkedCode = checkedCode;
    this.loaded = loaded;
  }

  /** Looks at every thread but the current one. */
  public Sweep sweep(@Nullable Sweep previous) {
    long starts = Trails.virtualStarts();
    Map<Thread, CheckedWait> checked = checkedCode.waits();
    List<Trail> trails = Trails.all();
    Map<Long, Stay> stays = new LinkedHashMap<>(2 * trails.size());
    for (Trail trail : trails) {
      if (trail.thread != Thread.currentThread()
          && (trail.isVirtual || !Threads.isCarrier(trail.thread))) {
        Stay stay =
            look(
                trail,
                previous == null ? null : previous.byId(trail.id),
                checked.get(trail.thread));
        if (stay.state != Thread.State.TERMINATED && stay.state != Thread.State.NEW) {
          stays.put(trail.id, stay);
        }
      }
    }
    return new Sweep(
        stays, starts, previous != null && previous.virtualStarts == Trails.virtualStarts());
  }

  public Debts debts(Sweep sweep) {
    return new Debts(sweep, loaded);
  }

  private static Stay look(Trail trail, @Nullable Stay before, @Nullable CheckedWait checked) {
    boolean woken = trail.isWoken(); // Before the moves: see Trail.
    Stay now = measure(trail, before);
    boolean sliced = now.state == Thread.State.TIMED_WAITING || now.state == Thread.State.RUNNABLE;
    CheckedWait wait = sliced ? checked : null;
    Spin.Poll poll = wait == null ? pollOf(trail, before, sliced) : null;
    Stay stay = before != null && isSame(before, now, wait, poll) ? before : now;
    stay.poll = poll;
    stay.settled = stay == before;
    stay.woken = woken;
    stay.checked = wait;
    stay.info = now.info;
    return stay;
  }

  /** Returns the earlier stay itself for a thread that is still parked, as most of a crowd are. */
  private static Stay measure(Trail trail, @Nullable Stay before) {
    Thread.State state = trail.thread.getState();
    Object blocker = LockSupport.getBlocker(trail.thread);
    boolean waits = state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
    if (before != null
        && state == Thread.State.WAITING
        && blocker != null
        && before.isAt(state, blocker, trail.moves())) {
      return before;
    }
    Thread host = trail.isVirtual ? Threads.carrierOf(trail.thread) : trail.thread;
    if (host == null || (waits && blocker != null)) {
      return new Stay(trail, state, blocker, trail.moves(), null);
    }
    if (state == Thread.State.TIMED_WAITING && !trail.runsTests() && !trail.isMain()) {
      // It will wake by itself, and nothing depends on how long it has slept.
      return new Stay(trail, state, null, UNMEASURED, null);
    }
    ThreadInfo info = Monitors.THREADS.getThreadInfo(Threads.id(host));
    if (info == null) {
      return new Stay(trail, state, blocker, UNMEASURED, null);
    }
    long moves = trail.moves() + info.getBlockedCount() + info.getWaitedCount();
    if (state == Thread.State.RUNNABLE) {
      moves += Math.max(0, Monitors.THREADS.getThreadCpuTime(Threads.id(host)));
    }
    return new Stay(trail, state, blocker, moves, info);
  }

  /** A thread that blocks inside a turn, and stays there, is in a wait of the ordinary sort. */
  private static Spin.@Nullable Poll pollOf(Trail trail, @Nullable Stay before, boolean sliced) {
    Spin.Poll poll = Part.BUSY_WAITS.isOn() ? trail.spin.look() : null;
    boolean turned =
        poll != null
            && before != null
            && before.poll != null
            && before.poll.passes() != poll.passes();
    return sliced || turned ? poll : null;
  }

  private static boolean isSame(
      Stay before, Stay now, @Nullable CheckedWait wait, Spin.@Nullable Poll poll) {
    if (before.poll != null || poll != null) {
      return before.poll != null && poll != null && before.poll.since() == poll.since();
    }
    CheckedWait earlier = before.checked;
    if (earlier != null || wait != null) {
      return earlier != null && wait != null && earlier.identity().equals(wait.identity());
    }
    return now.moves != UNMEASURED && before.isAt(now.state, now.blocker, now.moves);
  }
}
