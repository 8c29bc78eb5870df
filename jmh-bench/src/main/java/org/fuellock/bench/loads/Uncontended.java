package org.fuellock.bench.loads;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One thread locks and unlocks. */
@State(Scope.Thread)
public class Uncontended {
  @Param("DROP_IN")
  public Contender lock;

  private Guard guard;

  @Setup
  public void setUp() {
    guard = Guard.of(lock, lock.newMutex());
  }

  @Benchmark
  public void lockAndUnlock() {
    guard.run(() -> {});
  }
}
