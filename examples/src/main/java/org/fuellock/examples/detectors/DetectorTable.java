package org.fuellock.examples.detectors;

import java.util.ArrayList;
import java.util.List;

/** Which detector finds which kind of hang. */
public final class DetectorTable {
  private DetectorTable() {}

  /** Makes a run for every cell, and returns the table in Markdown. */
  public static String measure() throws InterruptedException {
    List<Hang> hangs = List.of(Hang.values());
    List<Detector> detectors = List.of(Detector.values());
    StringBuilder table = new StringBuilder();
    table.append(
        row("hang", "example", detectors.stream().map(detector -> detector.title).toList()));
    table.append("| --- ".repeat(2 + detectors.size())).append("|\n");
    try (Trials trials = new Trials(hangs, detectors)) {
      for (Hang hang : hangs) {
        List<String> cells = new ArrayList<>();
        for (Detector detector : detectors) {
          cells.add(trials.outcome(hang, detector).finding().cell + options(hang, detector));
        }
        table.append(row(hang.summary(), "`" + hang.exampleName() + "`", cells));
      }
    }
    return table.toString();
  }

  private static String options(Hang hang, Detector detector) {
    return detector == Detector.AGENT && !hang.agentOptions().isEmpty()
        ? ", with `" + String.join(" ", hang.agentOptions()) + "`"
        : "";
  }

  private static String row(String kind, String example, List<String> cells) {
    return "| " + kind + " | " + example + " | " + String.join(" | ", cells) + " |\n";
  }
}
