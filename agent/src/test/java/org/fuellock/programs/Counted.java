package org.fuellock.programs;

/** Loops with no locks and no waits. */
public final class Counted {
  private long state = 1;

  /** Each step needs the one before. */
  long scramble(int rounds) {
    long x = state;
    for (int i = 0; i < rounds; i++) {
      x ^= x << 13;
      x ^= x >>> 7;
      x ^= x << 17;
    }
    state = x;
    return x;
  }

  /** A call in each turn. */
  long call(int rounds) {
    long sum = 0;
    for (int i = 0; i < rounds; i++) {
      sum += next();
    }
    return sum;
  }

  /** The JIT unrolls this, unless a turn can throw. */
  static long sum(int[] numbers) {
    long sum = 0;
    for (int number : numbers) {
      sum += number;
    }
    return sum;
  }

  private long next() {
    state = state * 6364136223846793005L + 1442695040888963407L;
    return state >>> 33;
  }
}
