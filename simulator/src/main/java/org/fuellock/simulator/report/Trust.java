package org.fuellock.simulator.report;

import static org.fuellock.simulator.cell.Contender.COHORT;
import static org.fuellock.simulator.cell.Contender.DROP_IN;
import static org.fuellock.simulator.cell.Contender.JDK;
import static org.fuellock.simulator.cell.Contender.JDK_FAIR;
import static org.fuellock.simulator.cell.Contender.TICKET;

import java.util.ArrayList;
import java.util.List;
import org.fuellock.bench.Grid;
import org.fuellock.simulator.cell.Contender;
import org.fuellock.simulator.cell.Load;
import org.fuellock.simulator.cell.Results;
import org.fuellock.simulator.cell.Row;
import org.fuellock.simulator.engine.Machine;
import org.fuellock.simulator.report.BenchmarkPage.Measured;

/** The model of a two-core machine against the ratios that the benchmarks measured on one. */
final class Trust {
  private record Check(String row, Contender ours, Contender peer) {}

  private static final List<Check> CHECKS =
      List.of(
          new Check("brief-2@1cohort", DROP_IN, JDK),
          new Check("short-2@1cohort", DROP_IN, JDK),
          new Check("short-8@1cohort", DROP_IN, JDK),
          new Check("short-64@1cohort", DROP_IN, JDK),
          new Check("long-8@1cohort", DROP_IN, JDK),
          new Check("ticket-4", TICKET, JDK_FAIR),
          new Check("ticket-12", TICKET, JDK_FAIR),
          new Check("ticket-64", TICKET, JDK_FAIR),
          new Check("cohort-4", COHORT, JDK_FAIR),
          new Check("cohort-12", COHORT, JDK_FAIR),
          new Check("cohort-64", COHORT, JDK_FAIR));

  /** On one CPU and with long work, the lock's share of the time is negligible. */
  private static final String CALIBRATION = "long-8@1cpu";

  private Trust() {}

  static String section(Results results, BenchmarkPage page) {
    Measured serial = page.row(CALIBRATION);
    double stepNanos = 1e3 / serial.peerThroughput() / (serial.inside() + serial.outside());
    List<List<String>> lines = new ArrayList<>();
    List<Double> factors = new ArrayList<>();
    for (Check check : CHECKS) {
      Measured measured = page.row(check.row);
      Load load =
          new Load(
              1, (int) (measured.inside() * stepNanos), (int) (measured.outside() * stepNanos), 0);
      Row row = new Row(Machine.parse("small"), load, measured.threads());
      results.prepare(List.of(row), List.of(check.ours, check.peer));
      double ratio = results.ratio(row, check.ours, check.peer);
      double peer = results.of(row, check.peer).throughput();
      factors.add(Math.max(ratio / measured.ratio(), measured.ratio() / ratio));
      lines.add(
          List.of(
              "`" + check.row + "`",
              "`" + check.ours.key() + "` ÷ `" + check.peer.key() + "`",
              measured.printed(),
              Metric.format(ratio, 2),
              error(ratio, measured.ratio()),
              error(peer, measured.peerThroughput())));
    }
    factors.sort(null);
    return """
        The model is set to `small`, and the benchmarks ran on: %s.
        A step of their work takes %s ns, going by their row `%s`.
        **The modelled ratio is off by a factor of %s in the median row, and of %s in the worst.**
        No row has two cohorts, so none tests the cost of a move.

        """
            .formatted(
                page.cpu(),
                Metric.format(stepNanos, 2),
                CALIBRATION,
                Metric.format(factors.get(factors.size() / 2), 2),
                Metric.format(factors.get(factors.size() - 1), 2))
        + Grid.of(
            List.of(
                "Benchmark row",
                "Ratio",
                "Measured",
                "Modelled",
                "Error of the ratio",
                "Error of the peer's throughput"),
            lines.stream());
  }

  private static String error(double modelled, double measured) {
    long percent = Math.round(100 * (modelled / measured - 1));
    return (percent > 0 ? "+" : "") + percent + "%";
  }
}
