package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

/**
 * Whose turn it is, among threads that each retake a {@link LockWord} without pause. Such retakers
 * cannot run side by side, and every change of thread starts with cold caches. So one that loses
 * the word to another does not break back in: it steps aside into the queue, where {@link
 * Sidelines} has it wait for a turn of its own.
 *
 * <p>Turns start when a waiter meets a streak, and end when a queued retaker sees that it is over.
 * All fields are plain: a stale or torn value only makes a thread wait in a less apt way.
 */
final class Turns {
  private static final long LOOK_NANOS = MICROSECONDS.toNanos(2);

  /** A thread that comes through the queue wakes the next in it before it can retake the word. */
  private static final long WAKING_NANOS = MICROSECONDS.toNanos(30);

  /** A thread that finds the word held within so many takes of a turn's start has just lost it. */
  private static final int FIRST_TAKES = 64;

  // No thread has these ids.
  private static final long NO_TURNS = 0;
  private static final long UNKNOWN = -1;

  private final LockWord word;

  /** An id, so that a lock keeps no dead thread alive. */
  private long current = NO_TURNS;

  /** A bit for each thread that has had a turn. Ids that are equal modulo 64 share one. */
  private long retakers;

  private int takesAtStart;

  /** How long the word may lie free at the start of the current turn. */
  private long graceNanos;

  Turns(LockWord word) {
    this.word = word;
  }

  boolean areOn() {
    return current != NO_TURNS;
  }

  boolean isMine() {
    return current == self();
  }

  boolean isRetaker() {
    return areOn() && (isMine() || (retakers & bit(self())) != 0);
  }

  /** The current thread has waited beside a streak, and failed to break in. */
  void metStreak() {
    if (!areOn()) {
      current = UNKNOWN;
    }
  }

  /** The current thread has taken the word in the middle of a streak. */
  void brokeIn() {
    begin(LOOK_NANOS);
  }

  /** The current thread has taken the word from the front of the queue. */
  void cameThroughQueue() {
    if (areOn()) {
      begin(WAKING_NANOS);
    }
  }

  private void begin(long grace) {
    takesAtStart = word.takes();
    graceNanos = grace;
    if (!isMine()) {
      retakers |= bit(current);
      current = self();
    }
  }

  void end() {
    current = NO_TURNS;
    retakers = 0;
  }

  /**
   * Whether the current thread, which has found the word held, is a retaker out of turn. If the
   * turn is not being used, because its thread wanted only one hold, the caller takes it over.
   */
  boolean shouldStepAside() {
    if (!areOn() || isMine() || !(isRetaker() || word.takesSince(takesAtStart) < FIRST_TAKES)) {
      return false;
    }
    if (isInUse()) {
      retakers |= bit(self());
      return true;
    }
    retakers &= ~bit(current);
    current = self();
    return false;
  }

  private boolean isInUse() {
    int takesSeen = word.takes();
    long start = System.nanoTime();
    long now = start;
    while (now - start < WAKING_NANOS) {
      now = Spinning.until(now + LOOK_NANOS);
      if (word.takesSince(takesSeen) > 1) {
        return true;
      }
      if (now - start >= graceNanos && !word.isWordHeld()) {
        return false;
      }
    }
    return true;
  }

  private static long bit(long id) {
    return id > 0 ? 1L << id : 0;
  }

  private static long self() {
    return Thread.currentThread().getId();
  }
}
