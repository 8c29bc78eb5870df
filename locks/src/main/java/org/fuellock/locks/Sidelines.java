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

  /** Turns shrink to share this time, and a retaker that has waited for all of it naps once. */
  private static final long ROUND_NANOS = MILLISECONDS.toNanos(60);

  private static final long FIRST_NAP_NANOS = MICROSECONDS.toNanos(100);

  /** Longer naps would leave the word idle after a streak, and let its count of takes wrap. */
  private static final long LONGEST_NAP_NANOS = MICROSECONDS.toNanos(400);

  /** One slow nap may be a pause of the JVM, or a holder that has lost its core for a moment. */
  private static final int SLOW_NAPS_TO_END = 3;

  private final LockWord word;
  private final Turns turns;
  private final Line retakers = new Line();
  private final Line others = new Line();

  /** Plain: it is guarded by the queue. */
  private int slowNaps;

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
   * Naps until the current turn is over, or the streak that fills it. In another's turn it naps at
   * least once, because that is how the end of the streak is found.
   */
  void sitOut(long queuedAtNanos, Patience patience) {
    try (Parker parker = new Parker(new Waiter(), word, patience)) {
      long start = System.nanoTime();
      long judgedAt = start;
      int takesSeen = word.takes();
      while (turns.areOn() && !turns.isMine() && parker.nap(napNanos(judgedAt - start))) {
        long now = System.nanoTime();
        if (now - judgedAt < FIRST_NAP_NANOS) {
          continue; // A permit was left over, and so short a nap shows nothing.
        }
        judgeNap(word.takesSince(takesSeen), now - judgedAt);
        if (!others.isEmpty()
            || now - queuedAtNanos >= ROUND_NANOS
            || now - start >= turnNanos(retakers.size(), CPUS)) {
          return;
        }
        judgedAt = now;
        takesSeen = word.takes();
      }
    }
  }

  private long napNanos(long nappedNanos) {
    return slowNaps > 0
        ? FIRST_NAP_NANOS
        : Math.min(Math.max(FIRST_NAP_NANOS, nappedNanos), LONGEST_NAP_NANOS);
  }

  private void judgeNap(int takes, long nanos) {
    if (Backoff.isStreak(takes, nanos)) {
      slowNaps = 0;
      turns.seeStreak();
    } else if (++slowNaps == SLOW_NAPS_TO_END) {
      slowNaps = 0;
      turns.end();
    }
  }

  /** The count leaves out the thread whose turn it is. */
  static long turnNanos(int queuedRetakers, int cpus) {
    long longest = queuedRetakers < cpus ? SHORT_TURN_NANOS : LONG_TURN_NANOS;
    return Math.min(longest, ROUND_NANOS / (queuedRetakers + 1));
  }
}
