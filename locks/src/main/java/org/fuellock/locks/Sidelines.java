package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.Set;

/**
 * Everybody in or at the head of {@link CohortContention}'s queue, and how long a retaker at the
 * head sits out the current {@linkplain Turns turn}. The order here decides nothing.
 *
 * <p>Long turns are for retakers to wait for: while anybody else is queued, a turn is one nap.
 */
final class Sidelines {
  private static final int CPUS = Runtime.getRuntime().availableProcessors();

  private static final long SHORT_TURN_NANOS = MICROSECONDS.toNanos(400);

  /** For retakers that outnumber the CPUs, and would wait out time slices without any lock. */
  private static final long LONG_TURN_NANOS = MILLISECONDS.toNanos(8);

  /** Turns shrink so that every retaker has one within this time. */
  private static final long ROUND_NANOS = MILLISECONDS.toNanos(60);

  private static final long FIRST_NAP_NANOS = MICROSECONDS.toNanos(100);

  /** The word can lie free for this long, twice, after a streak ends. */
  private static final long LONGEST_NAP_NANOS = MICROSECONDS.toNanos(400);

  /** A holder that has lost its core is given so many naps to get it back. */
  private static final int MOST_STALLED_NAPS = 3;

  private final LockWord word;
  private final Turns turns;
  private final Line retakers = new Line();
  private final Line others = new Line();

  /** Plain: it is guarded by the queue. */
  private int stalledNaps;

  Sidelines(LockWord word, Turns turns) {
    this.word = word;
    this.turns = turns;
  }

  Line lineFor(boolean isRetaker) {
    return isRetaker ? retakers : others;
  }

  boolean isEmpty() {
    return retakers.isEmpty() && others.isEmpty();
  }

  void addThreadsTo(Set<Thread> threads) {
    others.addThreadsTo(threads);
    retakers.addThreadsTo(threads);
  }

  /**
   * Naps until the current turn is over, or the streak that fills it. While turns are on it naps at
   * least once, because nothing else would end them.
   */
  void sitOut(long queuedAtNanos, Patience patience) {
    try (Parker parker = new Parker(new Waiter(), word, patience)) {
      long start = System.nanoTime();
      long now = start;
      while (turns.areOn()) {
        long before = now;
        int takesSeen = word.takes();
        if (!parker.nap(Math.min(Math.max(FIRST_NAP_NANOS, now - start), LONGEST_NAP_NANOS))) {
          return;
        }
        now = System.nanoTime();
        judgeNap(word.takesSince(takesSeen), now - before);
        if (!others.isEmpty()
            || now - queuedAtNanos >= ROUND_NANOS
            || now - start >= turnNanos(retakers.size(), CPUS)) {
          return;
        }
      }
    }
  }

  private void judgeNap(int takes, long nanos) {
    if (Backoff.isStreak(takes, nanos)) {
      stalledNaps = 0;
    } else if (!word.isWordHeld() || ++stalledNaps == MOST_STALLED_NAPS) {
      stalledNaps = 0;
      turns.end();
    }
  }

  /** The count leaves out the thread whose turn it is. */
  static long turnNanos(int queuedRetakers, int cpus) {
    long longest = queuedRetakers < cpus ? SHORT_TURN_NANOS : LONG_TURN_NANOS;
    return Math.min(longest, ROUND_NANOS / (queuedRetakers + 1));
  }
}
