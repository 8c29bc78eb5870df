package org.fuellock.bench.loads;

import java.lang.invoke.MethodHandles;
import org.fuellock.locks.CohortLock;
import org.fuellock.locks.ReentrantCohortLock;
import org.fuellock.locks.Topology;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.infra.ThreadParams;

/** Threads take a lock, and count how often its holder is in another cohort than the last. */
@State(Scope.Thread)
@Threads(16)
public class Moves {
  /** The value of {@code cohorts} that asks for the machine's own topology. */
  public static final int REAL_TOPOLOGY = 0;

  private static final int STEPS_INSIDE = 30;
  private static final ThreadLocal<Integer> THREAD_INDEX = ThreadLocal.withInitial(() -> 0);

  /** The lock, and where it last was. */
  @State(Scope.Benchmark)
  public static class Machine {
    @Param("COHORT")
    public Contender lock;

    @Param("2")
    public int cohorts;

    /** The pass limit of a {@code CohortLock}; negative for its default. */
    @Param("-1")
    public int passes;

    /** Whether the drop-in is told of one cohort, while moves are still counted between all. */
    @Param("false")
    public boolean blind;

    final Work data = new Work();
    Topology topology;
    Object mutex;
    int lastCohort;

    @Setup
    public void setUp() throws ReflectiveOperationException {
      topology =
          cohorts == REAL_TOPOLOGY ? Topology.system() : Topology.of(cohorts, THREAD_INDEX::get);
      mutex =
          switch (lock) {
            case COHORT -> new CohortLock(topology, passes < 0 ? defaultPasses() : passes);
            case DROP_IN -> new ReentrantCohortLock(blind ? Topology.of(1, () -> 0) : topology);
            default -> lock.newMutex();
          };
    }

    /** No constructor takes a topology and leaves the limit alone, and a copy would go stale. */
    private static int defaultPasses() throws ReflectiveOperationException {
      return (int)
          MethodHandles.privateLookupIn(CohortLock.class, MethodHandles.lookup())
              .findStaticVarHandle(CohortLock.class, "DEFAULT_MAX_PASSES", int.class)
              .get();
    }
  }

  @Param("0")
  public int outside;

  private final Work own = new Work();
  private Guard guard;
  private Runnable section;
  private long enteredAt;
  private boolean moved;

  @Setup(Level.Iteration)
  public void setUp(Machine machine, ThreadParams thread) {
    THREAD_INDEX.set(thread.getThreadIndex());
    guard = Guard.of(machine.lock, machine.mutex);
    section =
        () -> {
          enteredAt = System.nanoTime();
          int cohort = machine.topology.currentCohort();
          moved = cohort != machine.lastCohort;
          machine.lastCohort = cohort;
          machine.data.advance(STEPS_INSIDE);
        };
  }

  @Benchmark
  public void count(Tally tally) {
    long askedAt = System.nanoTime();
    guard.run(section);
    tally.waited(enteredAt - askedAt);
    if (tally.count() && moved) {
      tally.moves++;
    }
    own.advance(outside);
  }
}
