package org.fuellock.bench.loads;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** Threads take one lock, work on shared data inside it, and on their own outside. */
@State(Scope.Thread)
@Threads(8)
public class Contended {
  /** What the threads share. */
  @State(Scope.Benchmark)
  public static class Shared {
    @Param("DROP_IN")
    public Contender lock;

    Object mutex;
    final Work data = new Work();

    @Setup
    public void setUp() {
      mutex = lock.newMutex();
    }
  }

  @Param("30")
  public int inside;

  @Param("150")
  public int outside;

  private final Work own = new Work();
  private Guard guard;
  private Runnable section;
  private Runnable timedSection;
  private long enteredAt;

  @Setup
  public void setUp(Shared shared) {
    Work data = shared.data;
    guard = Guard.of(shared.lock, shared.mutex);
    section = () -> data.advance(inside);
    timedSection =
        () -> {
          enteredAt = System.nanoTime();
          data.advance(inside);
        };
  }

  @Benchmark
  public void untimed(Tally tally) {
    guard.run(section);
    tally.count();
    own.advance(outside);
  }

  /** Naming the neighbours is what makes JMH start them. */
  @Benchmark
  public void beside(Neighbours neighbours, Tally tally) {
    untimed(tally);
  }

  /** Also times each wait, at the price of two clock readings. */
  @Benchmark
  public void timed(Tally tally) {
    long askedAt = System.nanoTime();
    guard.run(timedSection);
    tally.waited(enteredAt - askedAt);
    tally.count();
    own.advance(outside);
  }
}
