package org.fuellock.simulator.cell;

import java.util.concurrent.locks.Lock;
import org.fuellock.simulator.engine.Machine.Setting;
import org.fuellock.simulator.engine.Simulation;
import org.fuellock.simulator.rewrite.ModelLoader;

/** One lock in one row. It runs on classes of its own, so no cell affects another. */
public record Cell(Row row, Contender contender) {
  private static final long SEED = 1;

  /** A lock that serves in order is steady after a few rounds of its queue. */
  private static final long FAIR_WINDOW_NANOS = 2_000_000;

  /** A lock that barges changes its running threads only every millisecond or so. */
  private static final long BARGING_WINDOW_NANOS = 16_000_000;

  /** With more threads than cores, the window must span several time slices. */
  private static final int WINDOW_SLICES = 10;

  public Cell {
    if (row.load().isBuffer() && contender.onlySpins()) {
      throw new IllegalArgumentException(
          contender.key() + " has no conditions, which load " + row.load() + " needs");
    }
  }

  /** Runs the cell with the lock that a rewritten copy of the factory makes. */
  public Figures run(Class<? extends LockFactory> factory) {
    return Simulation.run(
        row.machine(),
        SEED,
        simulation -> {
          Lock lock =
              new ModelLoader()
                  .instantiate(factory, LockFactory.class)
                  .create(contender, row.machine().get(Setting.COHORTS));
          return new Workload(simulation, lock, row).run(windowNanos());
        });
  }

  private long windowNanos() {
    long window = contender.barges() ? BARGING_WINDOW_NANOS : FAIR_WINDOW_NANOS;
    return row.threads() > row.machine().get(Setting.CORES)
        ? Math.max(window, (long) WINDOW_SLICES * row.machine().get(Setting.SLICE))
        : window;
  }
}
