package org.fuellock.locks.internal.cpu;

import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/**
 * Remembers each thread's answer from a costly source. It asks again once the answer is old, and
 * either well used or {@linkplain #doubt in doubt}.
 *
 * <p>Age alone would not do: a thread that takes a lock now and then would pay for a new answer
 * each time. Use alone would have a busy thread ask far more often than the scheduler moves it.
 */
public final class PerThreadCache implements IntSupplier {
  static final int USES_PER_CHECK = 16;
  static final long MAX_AGE_NANOS = 2_000_000;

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
    this.entries =
        ThreadLocal.withInitial(
            () -> new long[] {0, nanoClock.getAsLong() - MAX_AGE_NANOS, USES_PER_CHECK});
  }

  @Override
  public int getAsInt() {
    long[] entry = entries.get();
    if (entry[USES] == USES_PER_CHECK) {
      entry[USES] = 0;
      if (nanoClock.getAsLong() - entry[READ_AT_NANOS] >= MAX_AGE_NANOS) {
        entry[VALUE] = source.getAsInt();
        entry[READ_AT_NANOS] = nanoClock.getAsLong();
      }
    }
    entry[USES]++;
    return (int) entry[VALUE];
  }

  /** Makes the calling thread's next use check the answer's age. It asks the source nothing. */
  public void doubt() {
    entries.get()[USES] = USES_PER_CHECK;
  }
}
