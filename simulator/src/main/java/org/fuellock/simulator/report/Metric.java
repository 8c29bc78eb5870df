package org.fuellock.simulator.report;

import java.util.Locale;
import org.fuellock.simulator.cell.Figures;

/** One of a cell's figures, as charts and tables show it. */
enum Metric {
  THROUGHPUT("Million holds a second", 2),
  MOVES("Moves between cohorts in 1,000 holds", 0),
  BUSY_CORES("Busy cores", 1),
  LONGEST_WAIT("Longest wait in ms", 2);

  final String title;
  private final int decimals;

  Metric(String title, int decimals) {
    this.title = title;
    this.decimals = decimals;
  }

  double of(Figures figures) {
    return switch (this) {
      case THROUGHPUT -> figures.throughput();
      case MOVES -> figures.moves();
      case BUSY_CORES -> figures.busyCores();
      case LONGEST_WAIT -> figures.longestWaitMillis();
    };
  }

  String format(Figures figures) {
    return format(of(figures), decimals);
  }

  static String format(double number, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", number);
  }
}
