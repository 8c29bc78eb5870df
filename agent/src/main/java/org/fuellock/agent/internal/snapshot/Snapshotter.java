package org.fuellock.agent.internal.snapshot;

import java.lang.management.ThreadInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.jdk.JdkMonitors;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.LoadedClasses;
import org.fuellock.agent.internal.record.BusyWaitProgress;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.record.ThreadRegistry;
import org.jspecify.annotations.Nullable;

/**
 * Takes snapshots. It suspends no thread, and asks the JVM only about threads that are not parked:
 * the hooks count how often a parked one has run.
 */
public final class Snapshotter {
  private static final long UNMEASURED = -1;

  private final CheckedWaitReader checkedWaits;
  public final LoadedClasses loaded;

  public Snapshotter(CheckedWaitReader checkedWaits, LoadedClasses loaded) {
    this.checkedWaits = checkedWaits;
    this.loaded = loaded;
  }

  /** Looks at every thread but the current one. */
  public JvmSnapshot take(@Nullable JvmSnapshot previous) {
    long starts = ThreadRegistry.virtualStarts();
    Map<Thread, CheckedWait> checked = checkedWaits.waits();
    List<ThreadRecord> records = ThreadRegistry.all();
    Map<Long, ThreadSample> samples = new LinkedHashMap<>(2 * records.size());
    for (ThreadRecord record : records) {
      if (record.thread != Thread.currentThread()
          && (record.isVirtual || !JdkThreads.isCarrier(record.thread))) {
        ThreadSample sample =
            look(
                record,
                previous == null ? null : previous.kept(record),
                checked.get(record.thread));
        if (sample.state != Thread.State.TERMINATED && sample.state != Thread.State.NEW) {
          samples.put(record.id, sample);
        }
      }
    }
    return new JvmSnapshot(
        samples,
        starts,
        previous != null && previous.virtualStarts == ThreadRegistry.virtualStarts(),
        loaded);
  }

  private static ThreadSample look(
      ThreadRecord record, @Nullable ThreadSample before, @Nullable CheckedWait checked) {
    boolean woken = record.isWoken(); // Before the moves: see ThreadRecord.
    ThreadSample now = measure(record, before);
    boolean sliced = now.state == Thread.State.TIMED_WAITING || now.state == Thread.State.RUNNABLE;
    CheckedWait wait = sliced ? checked : null;
    BusyWaitProgress.PollSample poll = wait == null ? pollOf(record, before, sliced) : null;
    ThreadSample sample = before != null && isSame(before, now, wait, poll) ? before : now;
    sample.poll = poll;
    sample.settled = sample == before;
    sample.woken = woken;
    sample.checked = wait;
    sample.info = now.info;
    return sample;
  }

  /** A wait with a limit that will never be reached is sampled as one that has none. */
  private static ThreadSample measure(ThreadRecord record, @Nullable ThreadSample before) {
    long parks = record.parks(); // First: if the thread leaves its park meanwhile, this shows it.
    Thread.State state = JdkThreads.state(record.thread);
    if (state == Thread.State.TIMED_WAITING && record.deadline.mayBeNever(record)) {
      ThreadSample untimed = measure(record, before, Thread.State.WAITING, parks);
      if ((before != null && before.isAt(untimed.state, untimed.blocker, untimed.moves))
          || record.deadline.isNever(record, untimed::stack)) {
        return untimed;
      }
    }
    return measure(record, before, state, parks);
  }

  /**
   * Returns the earlier sample itself for a thread that is still parked, as most of a crowd are.
   */
  private static ThreadSample measure(
      ThreadRecord record, @Nullable ThreadSample before, Thread.State state, long parks) {
    Object blocker = LockSupport.getBlocker(record.thread);
    boolean waits = state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
    if (before != null
        && state == Thread.State.WAITING
        && blocker != null
        && before.isAt(state, blocker, record.moves())) {
      return before;
    }
    Thread host = record.isVirtual ? JdkThreads.carrierOf(record.thread) : record.thread;
    if (host == null || (waits && blocker != null)) {
      return new ThreadSample(record, state, blocker, parks, record.moves(), null);
    }
    if (state == Thread.State.TIMED_WAITING && !record.runsTests() && !record.isMain()) {
      // It will wake by itself, and nothing depends on how long it has slept.
      return new ThreadSample(record, state, null, parks, UNMEASURED, null);
    }
    ThreadInfo info = JdkMonitors.THREADS.getThreadInfo(JdkThreads.id(host));
    if (info == null) {
      return new ThreadSample(record, state, blocker, parks, UNMEASURED, null);
    }
    long moves = record.moves() + info.getBlockedCount() + info.getWaitedCount();
    if (state == Thread.State.RUNNABLE) {
      moves += Math.max(0, JdkMonitors.THREADS.getThreadCpuTime(JdkThreads.id(host)));
    }
    return new ThreadSample(record, state, blocker, parks, moves, info);
  }

  /** A thread that blocks inside a turn, and stays there, is in a wait of the ordinary sort. */
  private static BusyWaitProgress.@Nullable PollSample pollOf(
      ThreadRecord record, @Nullable ThreadSample before, boolean sliced) {
    BusyWaitProgress.PollSample poll = Feature.BUSY_WAITS.isOn() ? record.busyWait.look() : null;
    boolean turned =
        poll != null
            && before != null
            && before.poll != null
            && before.poll.passes() != poll.passes();
    return sliced || turned ? poll : null;
  }

  private static boolean isSame(
      ThreadSample before,
      ThreadSample now,
      @Nullable CheckedWait wait,
      BusyWaitProgress.@Nullable PollSample poll) {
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
