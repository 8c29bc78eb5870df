package org.fuellock.simulator.engine;

import java.util.IdentityHashMap;
import org.fuellock.simulator.engine.Machine.Setting;
import org.jspecify.annotations.Nullable;

/**
 * Cache coherence. Each object is one line, which many cores may share or one may own. Transfers of
 * a line are served one at a time, and an access takes effect halfway through its transfer.
 */
final class Caches {
  /** How far a thread may run ahead of the others on hits, which saves most switches. */
  private static final int TOLERANCE_NANOS = 10;

  /** So many reads of a line that is already being shared are served in the time of one. */
  private static final int OVERLAPPING_READS = 8;

  static final class Line {
    final int number;

    // Bit sets: the cores with a copy, their cohorts, and the cores that spin until a write.
    long cores;
    long cohorts;
    long watchers;

    boolean owned = true;
    boolean lastRequestWasRead;
    long busyUntil;

    @Nullable ModelThread monitorOwner;
    int monitorEntries;

    Line(int number, ModelThread firstUser) {
      this.number = number;
      this.cores = 1L << firstUser.core;
      this.cohorts = 1L << firstUser.cohort;
    }

    boolean isCachedBy(ModelThread thread) {
      return (cores & (1L << thread.core)) != 0;
    }
  }

  private final IdentityHashMap<Object, Line> lines = new IdentityHashMap<>();
  private final Scheduler scheduler;
  private final int nearNanos;
  private final int farNanos;
  private final int pauseNanos;

  Caches(Machine machine, Scheduler scheduler) {
    this.scheduler = scheduler;
    this.nearNanos = machine.get(Setting.NEAR);
    this.farNanos = machine.get(Setting.FAR);
    this.pauseNanos = machine.get(Setting.PAUSE);
  }

  Line lineOf(Object object, ModelThread me) {
    Line line = lines.get(object);
    if (line == null) {
      line = new Line(lines.size(), me);
      lines.put(object, line);
    }
    return line;
  }

  void read(ModelThread me, Object object) {
    Line line = begin(me, object);
    me.readBefore = me.lastRead;
    me.lastRead = line;
    if (!line.isCachedBy(me)) {
      fetchShared(me, line);
    }
  }

  void write(ModelThread me, Object object) {
    Line line = begin(me, object);
    if (!line.owned || !line.isCachedBy(me)) {
      fetchOwned(me, line);
    }
  }

  /** Stands for all turns of a spin loop until one of the last two lines read is written. */
  void spinUntilWrite(ModelThread me) {
    Line last = me.lastRead;
    Line before = me.readBefore;
    me.clock += pauseNanos;
    if (last != null && before != null && last.isCachedBy(me) && before.isCachedBy(me)) {
      long core = 1L << me.core;
      last.watchers |= core;
      before.watchers |= core;
      scheduler.watch(me);
      last.watchers &= ~core;
      before.watchers &= ~core;
    }
  }

  private Line begin(ModelThread me, Object object) {
    Line line = lineOf(object, me);
    me.clock++;
    scheduler.preemptIfDue(me);
    scheduler.awaitTurn(me, TOLERANCE_NANOS);
    return line;
  }

  private void fetchShared(ModelThread me, Line line) {
    long cohort = 1L << me.cohort;
    int latency = (line.cohorts & cohort) != 0 ? nearNanos : farNanos;
    int service = line.lastRequestWasRead ? latency / OVERLAPPING_READS : latency;
    line.lastRequestWasRead = true;
    line.cohorts |= cohort;
    awaitTransfer(me, line, latency, service);
    line.cores |= 1L << me.core;
    line.owned = false;
    me.clock += latency / 2;
  }

  private void fetchOwned(ModelThread me, Line line) {
    long cohort = 1L << me.cohort;
    int latency = line.cohorts == cohort ? nearNanos : farNanos;
    line.lastRequestWasRead = false;
    line.cohorts = cohort;
    awaitTransfer(me, line, latency, latency);
    line.cores = 1L << me.core;
    line.owned = true;
    for (long rest = line.watchers; rest != 0; rest &= rest - 1) {
      // A turn of a spin loop is a pause and a hit.
      scheduler.endWatch(Long.numberOfTrailingZeros(rest), me.clock, pauseNanos + 1);
    }
    me.clock += latency / 2;
  }

  private void awaitTransfer(ModelThread me, Line line, int latency, int service) {
    long start = Math.max(me.clock, line.busyUntil);
    line.busyUntil = start + service;
    me.clock = start + latency / 2;
    scheduler.awaitTurn(me, 0);
  }
}
