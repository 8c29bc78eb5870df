package org.fuellock.locks.internal.dropin;

import org.fuellock.locks.internal.waiting.Spinning;
import org.fuellock.locks.internal.waiting.WaitLimit;

/**
 * Retries a word for about as long as parking and waking would take. Each method returns whether it
 * took the word. The gaps between retries are added up, not timed, so that a coarse clock cannot
 * prolong the spinning.
 *
 * <p>A gap comes before the first retry too: without it, two threads with nothing to do outside the
 * lock would swap the word at every hold. Longer gaps would favour a thread that retakes the word
 * at once, which may only be polling for what the waiter brings. So judge a change by the
 * benchmarks {@code empty-*} and {@code polling-*} together.
 */
final class Backoff {
  private static final long TOTAL_NANOS = 4_000;
  private static final long FIRST_GAP_NANOS = 100;
  private static final long LONGEST_GAP_NANOS = 300;

  /** Several threads may be retrying past a queue, and each look costs the holder a cache miss. */
  private static final long CROWDED_GAP_NANOS = 500;

  private static final long REMOTE_GAP_NANOS = 1_500;

  /** So many releases in a remote gap leave the lock no time to move between cohorts. */
  static final int BUSY_RELEASES = 3;

  private Backoff() {}

  /** For the head of the queue, which may also take an offer, and for a newcomer if none queue. */
  static boolean retryFirst(Word word, boolean isHead, WaitLimit limit) {
    long gap = FIRST_GAP_NANOS;
    for (long left = budget(limit); left > 0; gap = Math.min(2 * gap, LONGEST_GAP_NANOS)) {
      left -= spin(gap, left);
      if (isHead ? word.tryTakeEvenIfOffered() : word.tryTake()) {
        return true;
      }
    }
    return false;
  }

  /**
   * For a newcomer of the favoured cohort. It stops once it has missed more holds than there are
   * cores, since more threads then spin than can run, and a CPU quota would be spent on them.
   */
  static boolean retryFavoured(Word word, WaitLimit limit) {
    int before = word.releases();
    long gap = FIRST_GAP_NANOS;
    for (long left = budget(limit); left > 0; gap = Math.min(2 * gap, CROWDED_GAP_NANOS)) {
      left -= spin(gap, left);
      if (word.tryTake()) {
        return true;
      }
      if (word.releases() - before > Spinning.CORES) {
        break;
      }
    }
    return false;
  }

  /**
   * For a newcomer of another cohort. It looks seldom, so the favoured ones get there first, and it
   * stops once it sees that the lock is busy without it.
   */
  static boolean retryRemote(Word word, WaitLimit limit) {
    for (long left = budget(limit); left > 0; ) {
      int before = word.releases();
      left -= spin(REMOTE_GAP_NANOS, left);
      if (word.releases() - before >= BUSY_RELEASES) {
        break;
      }
      if (word.tryTake()) {
        return true;
      }
    }
    return false;
  }

  private static long budget(WaitLimit limit) {
    return Spinning.USEFUL ? Math.min(TOTAL_NANOS, limit.remainingNanos()) : 0;
  }

  private static long spin(long gapNanos, long leftNanos) {
    Spinning.spin(Math.min(gapNanos, leftNanos));
    return gapNanos;
  }
}
