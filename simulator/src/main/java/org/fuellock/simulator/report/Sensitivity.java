package org.fuellock.simulator.report;

import static org.fuellock.simulator.report.Comparison.COHORT_TO_PRINTED;
import static org.fuellock.simulator.report.Comparison.DROP_IN_TO_BLIND;
import static org.fuellock.simulator.report.Comparison.DROP_IN_TO_COHORT_MCS;
import static org.fuellock.simulator.report.Comparison.DROP_IN_TO_JDK;
import static org.fuellock.simulator.report.Comparison.TICKET_TO_PRINTED;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fuellock.bench.Grid;
import org.fuellock.simulator.cell.Contender;
import org.fuellock.simulator.cell.Results;
import org.fuellock.simulator.cell.Row;
import org.fuellock.simulator.engine.Machine;
import org.fuellock.simulator.engine.Machine.Setting;

/** Which conclusions survive when the guessed costs are four times smaller or larger. */
final class Sensitivity {
  /** The guesses that matter with a core for each thread. Those in one list vary together. */
  private static final List<List<Setting>> GUESSES =
      List.of(
          List.of(Setting.WAKE),
          List.of(Setting.SYSCALL),
          List.of(Setting.PAUSE, Setting.ATOMIC, Setting.CLOCK),
          List.of(Setting.YIELD, Setting.SLACK));

  private record Conclusion(Comparison comparison, boolean inEveryRow, double least) {
    double figure(Results results, List<Row> rows) {
      return inEveryRow ? comparison.worst(results, rows) : comparison.geometricMean(results, rows);
    }

    String title() {
      return comparison.title() + " ≥ " + least + (inEveryRow ? ", worst row" : ", mean");
    }
  }

  private static final List<Conclusion> CONCLUSIONS =
      List.of(
          new Conclusion(TICKET_TO_PRINTED, true, TICKET_TO_PRINTED.floor),
          new Conclusion(COHORT_TO_PRINTED, true, COHORT_TO_PRINTED.floor),
          new Conclusion(DROP_IN_TO_JDK, true, DROP_IN_TO_JDK.floor),
          new Conclusion(DROP_IN_TO_JDK, false, 1.9),
          new Conclusion(DROP_IN_TO_COHORT_MCS, false, 0.6),
          new Conclusion(DROP_IN_TO_BLIND, false, 1));

  private Sensitivity() {}

  static String table(Results results, List<Row> rows) {
    Map<String, List<Row>> cases = new LinkedHashMap<>();
    cases.put("As guessed", rows);
    for (List<Setting> guess : GUESSES) {
      String name = String.join(", ", guess.stream().map(Setting::key).toList());
      cases.put(name + " ÷ 4", rows.stream().map(row -> scaled(row, guess, 0.25)).toList());
      cases.put(name + " × 4", rows.stream().map(row -> scaled(row, guess, 4)).toList());
    }
    List<Contender> contenders =
        CONCLUSIONS.stream()
            .flatMap(c -> Stream.of(c.comparison.ours, c.comparison.peer))
            .distinct()
            .toList();
    results.prepare(cases.values().stream().flatMap(List::stream).toList(), contenders);

    List<String> header = new ArrayList<>(List.of("Modelled conclusion", "Survives"));
    header.addAll(cases.keySet());
    return Grid.of(header, CONCLUSIONS.stream().map(c -> line(c, results, cases)));
  }

  private static List<String> line(
      Conclusion conclusion, Results results, Map<String, List<Row>> cases) {
    List<Double> figures =
        cases.values().stream().map(rows -> conclusion.figure(results, rows)).toList();
    long holding = figures.stream().filter(figure -> figure >= conclusion.least).count();
    List<String> line = new ArrayList<>();
    line.add(conclusion.title());
    line.add(holding == figures.size() ? "yes" : "no: true in " + holding + " of " + cases.size());
    for (double figure : figures) {
      String text = Metric.format(figure, 2);
      line.add(figure >= conclusion.least ? text : "**" + text + "**");
    }
    return line;
  }

  private static Row scaled(Row row, List<Setting> settings, double factor) {
    Machine machine = row.machine();
    for (Setting setting : settings) {
      machine = machine.with(setting, (int) Math.round(factor * machine.get(setting)));
    }
    return new Row(machine, row.load(), row.threads());
  }
}
