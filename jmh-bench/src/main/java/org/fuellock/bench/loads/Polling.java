package org.fuellock.bench.loads;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.infra.ThreadParams;

/**
 * One thread fills a stock and another empties it. Neither waits or yields: each takes the lock
 * again and again to look. The longer a lock stays with one thread, the less gets through.
 */
@State(Scope.Thread)
@Threads(2)
public class Polling {
  /** What the two share. */
  @State(Scope.Benchmark)
  public static class Stock {
    @Param("1024")
    public int capacity;

    int size;
  }

  /** The steps of work that the producer does before each attempt, outside the lock. */
  @Param("0")
  public int outside;

  private final Work own = new Work();
  private int steps;
  private Guard guard;
  private Runnable section;
  private boolean took;

  @Setup
  public void setUp(Contended.Shared shared, Stock stock, ThreadParams thread) {
    boolean consumes = thread.getThreadIndex() == 0;
    steps = consumes ? 0 : outside;
    guard = Guard.of(shared.lock, shared.mutex);
    section = consumes ? () -> take(stock) : () -> put(stock);
  }

  /** Counts the items that are taken. */
  @Benchmark
  public void putOrTake(Tally tally) {
    own.advance(steps);
    guard.run(section);
    if (took) {
      tally.count();
    }
  }

  private void take(Stock stock) {
    took = stock.size > 0;
    if (took) {
      stock.size--;
    }
  }

  private static void put(Stock stock) {
    if (stock.size < stock.capacity) {
      stock.size++;
    }
  }
}
