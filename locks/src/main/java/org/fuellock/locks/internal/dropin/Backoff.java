package org.fuellock.locks.internal.dropin;

import org.fuellock.locks.internal.waiting.Spinning;

/**
 * Retries a word after gaps that double, for less time than parking and waking would take. Longer
 * gaps would favour a thread that retakes the word at once, which may only be polling for what the
 * waiter brings.
 */
final class Backoff {
  private static final long FIRST_GAP_NANOS = 40;
  private static final long LONGEST_GAP_NANOS = 300;
  private static final long TOTAL_NANOS = 2_000;

  private Backoff() {}

  static boolean tryTake(Word word, boolean isHead) {
    long start = System.nanoTime();
    long now = start;
    long gap = FIRST_GAP_NANOS;
    while (!(isHead ? word.tryTakeEvenIfOffered() : word.tryTake())) {
      if (!Spinning.USEFUL || now - start >= TOTAL_NANOS) {
        return false;
      }
      now = Spinning.until(now + gap);
      gap = Math.min(2 * gap, LONGEST_GAP_NANOS);
    }
    return true;
  }
}
