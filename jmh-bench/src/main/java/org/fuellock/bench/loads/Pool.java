package org.fuellock.bench.loads;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.infra.ThreadParams;

/** Threads borrow objects from a {@link Buffer} that starts full, use them, and give them back. */
@State(Scope.Thread)
@Threads(16)
public class Pool {
  private static final int STEPS_WITH_IT = 1000;
  private static final int STEPS_WITHOUT = 150;

  private final Work own = new Work();

  @Setup(Level.Iteration)
  public void fill(Buffer pool, ThreadParams thread) throws InterruptedException {
    if (thread.getThreadIndex() == 0) {
      for (int i = 0; i < pool.capacity; i++) {
        pool.put(new Work());
      }
    }
  }

  @Benchmark
  public void borrow(Buffer pool, Tally tally) throws InterruptedException {
    if (tally.isOver()) {
      tally.leave(pool::close);
      return;
    }
    Work borrowed = pool.take();
    if (borrowed != null) {
      borrowed.advance(STEPS_WITH_IT);
      // As a call on a connection would. Otherwise a few CPUs could hardly empty the pool.
      Thread.yield();
      pool.put(borrowed);
      tally.count();
      own.advance(STEPS_WITHOUT);
    }
  }
}
