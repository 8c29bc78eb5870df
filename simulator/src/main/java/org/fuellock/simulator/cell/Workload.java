package org.fuellock.simulator.cell;

import java.util.Arrays;
import java.util.concurrent.locks.Lock;
import org.fuellock.simulator.engine.Hooks;
import org.fuellock.simulator.engine.Simulation;
import org.jspecify.annotations.Nullable;

/** Runs a row's threads on a lock and counts. The counting itself costs no virtual time. */
final class Workload {
  private static final long NOT_WAITING = Long.MAX_VALUE;

  private final Simulation simulation;
  private final Lock lock;
  private final Load load;
  private final @Nullable BoundedBuffer buffer;
  private final Object[] lines;
  private final long[] waitingSince;

  private boolean held;
  private int lastCohort;
  private long holds;
  private long moves;
  private long longestWaitNanos;

  Workload(Simulation simulation, Lock lock, Row row) {
    this.simulation = simulation;
    this.lock = lock;
    this.load = row.load();
    this.buffer = load.isBuffer() ? new BoundedBuffer(lock, load.slots()) : null;
    this.lines = new Object[load.lines()];
    this.waitingSince = new long[row.threads()];
    Arrays.setAll(lines, i -> new Object());
    Arrays.fill(waitingSince, NOT_WAITING);
  }

  /** Warms up for a quarter of the window, and then counts for the whole of it. */
  Figures run(long windowNanos) {
    for (int i = 0; i < waitingSince.length; i++) {
      int thread = i;
      simulation.start(() -> loop(thread));
    }
    long start = windowNanos / 4;
    simulation.runUntil(start);
    holds = 0;
    moves = 0;
    longestWaitNanos = 0;
    long busyBefore = simulation.busyNanos();

    long end = start + windowNanos;
    simulation.runUntil(end);
    for (long since : waitingSince) {
      longestWaitNanos = Math.max(longestWaitNanos, end - since);
    }
    return new Figures(
        1e3 * holds / windowNanos,
        1e3 * moves / Math.max(1, holds),
        (double) (simulation.busyNanos() - busyBefore) / windowNanos,
        longestWaitNanos / 1e6);
  }

  private void loop(int thread) {
    // Halves, since threads that alternate would put all producers in one of two cohorts.
    boolean produces = thread < waitingSince.length / 2;
    while (true) {
      simulation.work(simulation.random().nextInt(2 * load.outsideNanos() + 1));
      waitingSince[thread] = simulation.now();
      lock.lock();
      if (buffer != null) {
        buffer.putOrTake(produces);
      }
      longestWaitNanos = Math.max(longestWaitNanos, simulation.now() - waitingSince[thread]);
      waitingSince[thread] = NOT_WAITING;
      criticalSection();
      lock.unlock();
    }
  }

  private void criticalSection() {
    if (held) {
      throw new IllegalStateException("two threads hold the lock");
    }
    held = true;
    holds++;
    if (Hooks.cohort() != lastCohort) {
      lastCohort = Hooks.cohort();
      moves++;
    }
    for (Object line : lines) {
      Hooks.write(line);
    }
    simulation.work(load.insideNanos());
    held = false;
  }
}
