package org.fuellock.bench.loads;

import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A thread for each CPU that only computes, and never touches the lock. They end with the fork. */
@State(Scope.Benchmark)
public class Neighbours {
  @Setup
  public void start() {
    for (int i = 0; i < Runtime.getRuntime().availableProcessors(); i++) {
      Thread neighbour = new Thread(Neighbours::compute, "neighbour-" + i);
      neighbour.setDaemon(true);
      neighbour.start();
      CpuClock.leaveOut(neighbour);
    }
  }

  private static void compute() {
    Work own = new Work();
    while (true) {
      own.advance(1000);
    }
  }
}
