package org.fuellock.agent.internal.detect;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

/**
 * Keeps heap dumps to 2% of the run's time. A dump that leads to a hang report is not counted,
 * since that time would else have been spent in the hang. Times are {@code nanoTime}s.
 */
final class DumpBudget {
  private static final int RUN_PER_DUMP = 50;

  /** A run that is shorter counts as this long, for a dump that somebody is waiting for. */
  private static final long SHORTEST_RUN_NANOS = MINUTES.toNanos(1);

  private static final long FIRST_GAP_NANOS = SECONDS.toNanos(4);
  private static final long MAX_GAP_NANOS = DAYS.toNanos(1);

  private final long start;

  // In all and for the latest dump: how long the program paused, and that with the search.
  private long paused;
  private long lastPause;
  private long spent;
  private long lastCost;

  private long lastEnd;
  private long gap;

  DumpBudget(long now) {
    this.start = now;
    this.lastEnd = now;
  }

  /**
   * For the new wait of a test, or a message that is due. It counts only pauses, and may overdraw
   * by this one.
   */
  boolean allowsUrgent(long now) {
    return paused <= allowedPauses(now);
  }

  /** For a test's wait that has had a dump. It leaves the overdraft to the next test. */
  boolean allowsRepeat(long now) {
    return paused + lastPause <= allowedPauses(now);
  }

  /** For any other dump. The gaps between those double, and one more like the last must fit. */
  boolean allowsRoutine(long now) {
    return now - lastEnd >= gap && spent + lastCost <= (now - start) / RUN_PER_DUMP;
  }

  void charge(long begin, long pause, long end) {
    lastPause = pause;
    paused += pause;
    lastCost = end - begin;
    spent += lastCost;
    lastEnd = end;
    gap = Math.min(MAX_GAP_NANOS, Math.max(FIRST_GAP_NANOS, 2 * gap));
  }

  /** Takes back the latest charge, for a dump that has led to a hang report. */
  void refund() {
    paused -= lastPause;
    spent -= lastCost;
    lastPause = 0;
    lastCost = 0;
    gap /= 2;
  }

  private long allowedPauses(long now) {
    return Math.max(now - start, SHORTEST_RUN_NANOS) / RUN_PER_DUMP;
  }
}
