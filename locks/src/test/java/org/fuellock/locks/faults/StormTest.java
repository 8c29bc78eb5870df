package org.fuellock.locks.faults;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;

import java.util.concurrent.ThreadLocalRandom;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Storm after storm on each lock, because a thread that is stuck shows only when the others end.
 * {@code -Dstorm.minutes} is the length of the whole run, both modes together, and {@code
 * -Dstorm.seed} the seed of the first storm.
 */
@Slow
class StormTest {
  private static final long SHORT_NANOS = MILLISECONDS.toNanos(500);
  private static final int MODES = 2;

  @ParameterizedTest
  @EnumSource
  @Timeout(value = 365, unit = DAYS) // Each storm has a limit of its own.
  void nothingIsLostAndNobodyIsStuck(Specimen specimen) {
    long minutes = number("storm.minutes", 0);
    long nanos =
        minutes == 0 ? SHORT_NANOS : MINUTES.toNanos(minutes) / MODES / Specimen.values().length;
    long firstSeed = number("storm.seed", ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE));
    long start = System.nanoTime();
    long seed = firstSeed;
    long updates = 0;
    do {
      try {
        updates += Storm.blow(specimen.newLock(), seed);
      } catch (RuntimeException | Error e) {
        throw new AssertionError(specimen + " failed with -Dstorm.seed=" + seed + ": " + e, e);
      }
      seed++;
    } while (System.nanoTime() - start < nanos);
    System.out.printf(
        "%s: %d storms from -Dstorm.seed=%d, %d updates%n",
        specimen, seed - firstSeed, firstSeed, updates);
  }

  private static long number(String property, long byDefault) {
    String value = System.getProperty(property, Long.toString(byDefault));
    if (!value.matches("\\d{1,18}")) {
      throw new IllegalArgumentException(property + " must be a natural number, but is " + value);
    }
    return Long.parseLong(value);
  }
}
