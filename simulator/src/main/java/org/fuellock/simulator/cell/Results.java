package org.fuellock.simulator.cell;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The figures of cells, each of which is run once. */
public final class Results {
  private final Map<Cell, Figures> known = new ConcurrentHashMap<>();
  private final Class<? extends LockFactory> factory;

  public Results(Class<? extends LockFactory> factory) {
    this.factory = factory;
  }

  /** Runs each lock in each row, on all real cores, so that {@link #of} need not wait. */
  public void prepare(Collection<Row> rows, Collection<Contender> contenders) {
    List<Cell> cells =
        rows.stream().flatMap(row -> contenders.stream().map(c -> new Cell(row, c))).toList();
    cells.parallelStream().forEach(cell -> of(cell.row(), cell.contender()));
  }

  public Figures of(Row row, Contender contender) {
    Cell cell = new Cell(row, contender);
    Figures figures = known.get(cell);
    if (figures == null) {
      try {
        figures = cell.run(factory);
      } catch (RuntimeException e) {
        throw new IllegalStateException(contender.key() + " failed in " + row, e);
      }
      known.put(cell, figures);
    }
    return figures;
  }

  /** Returns one lock's throughput divided by another's. */
  public double ratio(Row row, Contender ours, Contender peer) {
    return of(row, ours).throughput() / of(row, peer).throughput();
  }
}
