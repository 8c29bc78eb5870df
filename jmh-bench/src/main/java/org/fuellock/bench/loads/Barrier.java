package org.fuellock.bench.loads;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.infra.BenchmarkParams;

/** Threads work, and then wait for each other on a condition. It counts the rounds. */
@State(Scope.Thread)
@Threads(8)
public class Barrier {
  private static final int STEPS_A_ROUND = 150;

  /** Where the threads meet. Closing it lets everybody through. */
  @State(Scope.Benchmark)
  public static class Gate {
    @Param("DROP_IN")
    public Contender lock;

    private Lock mutex;
    private Condition allHere;
    private int parties;
    private int arrived;
    private long round;
    private boolean closed;

    @Setup(Level.Iteration)
    public void open(BenchmarkParams benchmark) {
      mutex = lock.newLock();
      allHere = mutex.newCondition();
      parties = benchmark.getThreads();
      arrived = 0;
      closed = false;
    }

    /** Returns whether the caller was the last to arrive. */
    boolean pass() throws InterruptedException {
      mutex.lock();
      try {
        if (++arrived == parties) {
          arrived = 0;
          round++;
          allHere.signalAll();
          return true;
        }
        long joined = round;
        while (round == joined && !closed) {
          allHere.await();
        }
        return false;
      } finally {
        mutex.unlock();
      }
    }

    void close() {
      mutex.lock();
      try {
        closed = true;
        allHere.signalAll();
      } finally {
        mutex.unlock();
      }
    }
  }

  private final Work own = new Work();

  @Benchmark
  public void meet(Gate gate, Tally tally) throws InterruptedException {
    if (tally.isOver()) {
      tally.leave(gate::close);
      return;
    }
    own.advance(STEPS_A_ROUND);
    if (gate.pass()) {
      tally.count();
    }
  }
}
