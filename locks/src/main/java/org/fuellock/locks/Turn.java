package org.fuellock.locks;

/**
 * How long {@link Backoff} leaves alone a streak, which is one thread retaking the word without
 * pause. A waiter breaks into a streak at once unless a turn is running, and then has a turn
 * itself, of a few times its wait.
 *
 * <p>So two threads that both streak soon have turns of the longest length, and the word and its
 * data seldom change cores. A thread that wants one hold leaves its turn unused, and is not kept
 * waiting by a streak that may only be polling for what it brings.
 */
final class Turn {
  /** Time for the thread that was broken in on to come back and see whether the turn is used. */
  static final long SHORTEST_NANOS = 1_000;

  /** Also the longest that one waiter holds off, however many turns go by. */
  static final long LONGEST_NANOS = 16_000;

  private static final int TURN_PER_WAIT = 3;

  /** Plain: the word guards the writes, and {@link #remainingNanos} bounds a stale or torn read. */
  private long endsAtNanos;

  Turn(long nowNanos) {
    this.endsAtNanos = nowNanos;
  }

  boolean isRunning(long nowNanos) {
    return endsAtNanos - nowNanos > 0;
  }

  /** How much longer a waiter is to leave a streak alone. Zero or less lets it break in. */
  long remainingNanos(long askedAtNanos, long nowNanos) {
    return Math.min(endsAtNanos - nowNanos, LONGEST_NANOS - (nowNanos - askedAtNanos));
  }

  /** The current thread has taken the word from a streak. */
  void begin(long askedAtNanos, long nowNanos) {
    long earned = TURN_PER_WAIT * (nowNanos - askedAtNanos);
    endsAtNanos = nowNanos + Math.max(SHORTEST_NANOS, Math.min(earned, LONGEST_NANOS));
  }

  /** The current thread has taken the word and met no streak, so any turn is going unused. */
  void end(long nowNanos) {
    if (isRunning(nowNanos)) { // Usually none is, and a write would take the line from waiters.
      endsAtNanos = nowNanos;
    }
  }
}
