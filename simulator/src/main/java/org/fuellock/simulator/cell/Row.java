package org.fuellock.simulator.cell;

import java.util.ArrayList;
import java.util.List;
import org.fuellock.simulator.engine.Machine;

/** The circumstances in which locks are compared. */
public record Row(Machine machine, Load load, int threads) {
  private static final int MAX_THREADS = 4096;

  public Row {
    int least = load.isBuffer() ? 2 : 1;
    if (threads < least || threads > MAX_THREADS) {
      throw new IllegalArgumentException(
          "load %s takes %d to %d threads, not %d".formatted(load, least, MAX_THREADS, threads));
    }
  }

  /** Returns every combination of three lists, each separated by commas. */
  public static List<Row> all(String machines, String threadCounts, String loads) {
    if (!threadCounts.matches("\\d{1,9}(,\\d{1,9})*")) {
      throw new IllegalArgumentException(
          "threads are numbers, such as 8,32, not \"" + threadCounts + "\"");
    }
    List<Row> rows = new ArrayList<>();
    for (String machine : machines.split(",", -1)) {
      for (String load : loads.split(",", -1)) {
        for (String threads : threadCounts.split(",", -1)) {
          rows.add(new Row(Machine.parse(machine), Load.parse(load), Integer.parseInt(threads)));
        }
      }
    }
    return rows;
  }

  @Override
  public String toString() {
    return machine.name() + " " + threads + " " + load;
  }
}
