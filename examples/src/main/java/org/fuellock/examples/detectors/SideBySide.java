package org.fuellock.examples.detectors;

import java.io.PrintStream;
import java.util.List;

/** Prints what the agent says of a program beside what the JVM's own detector says. */
public final class SideBySide {
  private SideBySide() {}

  /** Shows the agent's whole report on the last program, and its first line on the others. */
  public static void show(List<Hang> hangs, PrintStream out) throws InterruptedException {
    try (Trials trials = new Trials(hangs, List.of(Detector.JVM, Detector.AGENT))) {
      for (Hang hang : hangs) {
        String answer = trials.outcome(hang, Detector.JVM).report();
        String report = trials.outcome(hang, Detector.AGENT).report().strip();
        boolean whole = hang == hangs.get(hangs.size() - 1);
        out.printf(
            "%n=== %s: %s (%s.java)%n%n",
            hang.exampleName(), hang.summary(), hang.main().getSimpleName());
        out.println("The JVM:   " + answer);
        out.printf(
            "The agent%s: %s%n",
            hang.agentOptions().isEmpty() ? "" : ", with " + String.join(" ", hang.agentOptions()),
            whole ? report : report.lines().findFirst().orElseThrow());
      }
    }
  }
}
