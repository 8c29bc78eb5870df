package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import org.jspecify.annotations.Nullable;

/**
 * Whose turn it is, among threads that each retake a {@link LockWord} without pause. Such retakers
 * cannot run side by side, and every change of thread starts with cold caches. So one that loses
 * the word to another does not break back in: it steps aside into the queue, where {@link
 * Sidelines} has it wait for a turn of its own.
 *
 * <p>Turns start when a waiter sees a streak, and end when a queued retaker sees that it is over.
 * All fields are plain: a stale or torn value only makes a thread wait in a less apt way.
 */
final class Turns {
  private static final long LOOK_NANOS = MICROSECONDS.toNanos(2);

  /** A thread that comes through the queue wakes the next in it before it can retake the word. */
  private static final long WAKING_NANOS = MICROSECONDS.toNanos(30);

  /** A thread that finds the word held within so many takes of a turn's start has just lost it. */
  private static final int FIRST_TAKES = 64;

  private static final int SLOTS = 64;

  // No thread has these ids.
  private static final long NO_TURNS = 0;
  private static final long UNKNOWN = -1;

  private final LockWord word;

  /** An id, so that a lock keeps no dead thread alive. */
  private long current = NO_TURNS;

  /** The ids of threads that were seen in a streak. One may push another out of its slot. */
  private long @Nullable [] retakers;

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
    long[] ids = retakers;
    return areOn() && ids != null && ids[slot(self())] == self();
  }

  /** The current thread, which does not hold the word, sees a streak, and perhaps whose it is. */
  void seeStreak() {
    Thread owner = word.recentOwner();
    if (!areOn()) {
      current = UNKNOWN;
    }
    if (owner != null) {
      long[] ids = retakers;
      if (ids == null) {
        ids = new long[SLOTS];
        retakers = ids;
      }
      ids[slot(owner.getId())] = owner.getId();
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
    current = self();
  }

  void end() {
    current = NO_TURNS;
    retakers = null;
  }

  /**
   * Whether the current thread, which has found the word held, is a retaker out of turn. If the
   * turn is not being used, because its thread wanted only one hold, the caller takes it over.
   */
  boolean shouldStepAside() {
    if (!areOn() || isMine()) {
      return false;
    }
    boolean isRetaker = isRetaker();
    if (!isRetaker && word.takesSince(takesAtStart) >= FIRST_TAKES) {
      return false;
    }
    int takesSeen = word.takes();
    long start = System.nanoTime();
    long now = start;
    while (now - start < WAKING_NANOS) {
      now = Spinning.until(now + LOOK_NANOS);
      if (word.takesSince(takesSeen) > 1) {
        return true;
      }
      if (now - start >= graceNanos && !word.isWordHeld()) {
        takeOver();
        return false;
      }
    }
    return isRetaker; // The holder has probably lost its core.
  }

  private void takeOver() {
    long[] ids = retakers;
    long idle = current;
    if (ids != null && ids[slot(idle)] == idle) {
      ids[slot(idle)] = UNKNOWN;
    }
    current = self();
  }

  private static int slot(long id) {
    return (int) id & (SLOTS - 1);
  }

  private static long self() {
    return Thread.currentThread().getId();
  }
}
