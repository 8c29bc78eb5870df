package org.fuellock.locks.internal.waiting;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

/**
 * How a waiter passes time before it parks. Every budget is finite, so spinning virtual threads
 * cannot keep the holder off the carriers; with one processor there is no spinning at all.
 *
 * <p>A turn yields, because the thread that it waits for may need this core, and a yield costs far
 * less than parking and being woken. But where other work fills the cores, a yield gives away a
 * whole time slice. Then, for a while, turns only spin, which also makes a spell much shorter.
 */
public final class Spinning {
  /** In a container, the JVM counts the CPU quota and not the host's cores. */
  public static final int CORES = Runtime.getRuntime().availableProcessors();

  public static final boolean USEFUL = CORES > 1;

  /** The length of one spell of staying awake. */
  static final int TURNS = USEFUL ? 64 : 0;

  /** Plain spins for a thread that is next, and would lose its core for long if it yielded. */
  static final int SPINS = USEFUL ? 100 : 0;

  /** No machine reads the clock and spins once in less. */
  static final long SHORTEST_SPIN_NANOS = 8;

  private static final long SLOW_YIELD_NANOS = MILLISECONDS.toNanos(1);

  /** About a time slice. A longer yield is a pause of the whole JVM or machine. */
  private static final long DEAREST_YIELD_NANOS = MILLISECONDS.toNanos(4);

  private static final long MOST_CREDIT_NANOS = MILLISECONDS.toNanos(16);

  /** While yields do not pay, trying them again takes one part in this many of the time. */
  private static final int REST_PER_DEBT = 32;

  // Updates may race and be lost; these only steer a heuristic.
  private static volatile long yieldAgainAtNanos = System.nanoTime();
  private static volatile long creditNanos;

  private Spinning() {}

  static boolean yieldingIsCheap() {
    return USEFUL && System.nanoTime() - yieldAgainAtNanos >= 0;
  }

  static void turn() {
    long start = System.nanoTime();
    if (start - yieldAgainAtNanos < 0) {
      Thread.onSpinWait();
      return;
    }
    Thread.yield();
    long end = System.nanoTime();
    if (end - start > SLOW_YIELD_NANOS) {
      charge(start, end);
    }
  }

  /** Yielding is taken to save half the time. Slow yields are paid from that, or else by a rest. */
  private static void charge(long startNanos, long endNanos) {
    long sinceResuming = startNanos - yieldAgainAtNanos;
    if (sinceResuming < 0) {
      return; // Another thread has been charged for the same stall.
    }
    long balance =
        Math.min(creditNanos + sinceResuming / 2, MOST_CREDIT_NANOS)
            - Math.min(endNanos - startNanos, DEAREST_YIELD_NANOS);
    creditNanos = Math.max(balance, 0);
    yieldAgainAtNanos = endNanos + REST_PER_DEBT * Math.max(-balance, 0);
  }

  /**
   * Waits a moment for a thread that lacks nothing but a core. A virtual thread does not yield,
   * which would give up its carrier and not its core.
   */
  static void forRunningThread(int tries) {
    if (tries < SPINS || CurrentThread.isVirtual()) {
      Thread.onSpinWait();
    } else {
      Thread.yield();
    }
  }

  /**
   * Spins by the clock, since the length of a spin-wait hint varies widely. The count of turns ends
   * it if the clock is coarse.
   */
  public static void spin(long nanos) {
    long start = System.nanoTime();
    for (long turns = nanos / SHORTEST_SPIN_NANOS; turns >= 0; turns--) {
      Thread.onSpinWait();
      if (System.nanoTime() - start >= nanos) {
        return;
      }
    }
  }
}
