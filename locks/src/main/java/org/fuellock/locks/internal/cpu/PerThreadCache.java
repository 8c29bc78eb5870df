package org.fuellock.locks.internal.cpu;

import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/**
 * Remembers each thread's answer from a costly source, and asks again once the answer is both well
 * used and old.
 *
 * <p>Age alone would not do: behind a long queue every answer is old by its thread's next turn, and
 * each acquisition would pay for a new one. Use alone would have a busy thread ask far more often
 * than the scheduler moves it.
 */
final class PerThreadCache implements IntSupplier {
  static final int USES_PER_CHECK = 16;
  static final long MAX_AGE_NANOS = 10_000_000;

  private static final int VALUE = 0;
  private static final int READ_AT_NANOS = 1;
  private static final int USES = 2;

  /** An array, because an instance of ours in a pooled thread would pin our class loader. */
  private final ThreadLocal<long[]> entries;

  private final IntSupplier source;
  private final LongSupplier nanoClock;

  PerThreadCache(IntSupplier source, LongSupplier nanoClock) {
    this.source = source;
    this.nanoClock = nanoClock;
    this.entries = ThreadLocal.withInitial(() -> refresh(new long[3]));
  }

  @Override
  public int getAsInt() {
    long[] entry = entries.get();
    if (entry[USES] == USES_PER_CHECK) {
      entry[USES] = 0;
      if (nanoClock.getAsLong() - entry[READ_AT_NANOS] >= MAX_AGE_NANOS) {
        refresh(entry);
      }
    }
    entry[USES]++;
    return (int) entry[VALUE];
  }

  private long[] refresh(long[] entry) {
    entry[VALUE] = source.getAsInt();
    entry[READ_AT_NANOS] = nanoClock.getAsLong();
    return entry;
  }
}
