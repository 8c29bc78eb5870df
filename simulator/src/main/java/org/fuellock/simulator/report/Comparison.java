package org.fuellock.simulator.report;

import static org.fuellock.simulator.cell.Contender.COHORT;
import static org.fuellock.simulator.cell.Contender.COHORT_MCS;
import static org.fuellock.simulator.cell.Contender.DROP_IN;
import static org.fuellock.simulator.cell.Contender.DROP_IN_BLIND;
import static org.fuellock.simulator.cell.Contender.JDK;
import static org.fuellock.simulator.cell.Contender.PRINTED_COHORT;
import static org.fuellock.simulator.cell.Contender.PRINTED_TICKET;
import static org.fuellock.simulator.cell.Contender.TICKET;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.fuellock.simulator.cell.Contender;
import org.fuellock.simulator.cell.Results;
import org.fuellock.simulator.cell.Row;

/** One lock's throughput divided by another's, over many rows. */
public enum Comparison {
  TICKET_TO_PRINTED(TICKET, PRINTED_TICKET, 0.7),
  COHORT_TO_PRINTED(COHORT, PRINTED_COHORT, 0.7),
  DROP_IN_TO_JDK(DROP_IN, JDK, 0.9),
  DROP_IN_TO_COHORT_MCS(DROP_IN, COHORT_MCS, 0),
  DROP_IN_TO_BLIND(DROP_IN, DROP_IN_BLIND, 0);

  final Contender ours;
  final Contender peer;

  /** A row with a lower ratio is a collapse. Zero if the comparison only informs. */
  final double floor;

  Comparison(Contender ours, Contender peer, double floor) {
    this.ours = ours;
    this.peer = peer;
    this.floor = floor;
  }

  /** Describes each row in which our lock is under its floor. */
  public List<String> collapses(Results results, List<Row> rows) {
    results.prepare(rows, List.of(ours, peer));
    return rows.stream()
        .filter(row -> !(ratio(results, row) >= floor)) // NaN means that neither lock ran.
        .map(row -> title() + " is " + Metric.format(ratio(results, row), 2) + " in model " + row)
        .toList();
  }

  String title() {
    return "`" + ours.key() + "` ÷ `" + peer.key() + "`";
  }

  double ratio(Results results, Row row) {
    return results.ratio(row, ours, peer);
  }

  Row worstRow(Results results, List<Row> rows) {
    return Collections.min(rows, Comparator.comparingDouble(row -> ratio(results, row)));
  }

  double worst(Results results, List<Row> rows) {
    return ratio(results, worstRow(results, rows));
  }

  double geometricMean(Results results, List<Row> rows) {
    return Math.exp(
        rows.stream().mapToDouble(row -> Math.log(ratio(results, row))).average().orElseThrow());
  }
}
