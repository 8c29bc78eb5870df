package org.fuellock.examples;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.fuellock.examples.Example.Ending;
import org.fuellock.examples.detectors.DetectorTable;
import org.fuellock.examples.detectors.Hang;
import org.fuellock.examples.detectors.SideBySide;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.ProgressViolation;

/** Runs the example that is named. Any other name lists them. */
public final class Main {
  private static final List<Hang> DEMO_OF_AGENT =
      List.of(
          Hang.MONITOR_CYCLE,
          Hang.CLASS_CYCLE,
          Hang.FORSAKEN_LATCH,
          Hang.FORSAKEN_FLAG,
          Hang.POOL_STARVATION);
  private static final List<String> DEMO_OF_CHECKED_MODE = List.of("leaky-task", "livelock");

  private Main() {}

  public static void main(String[] args) throws InterruptedException {
    String name = String.join(" ", args);
    switch (name) {
      case "demo" -> demo();
      case "detectors" -> System.out.print(DetectorTable.measure());
      case "all" -> run(example -> example.ending() != Ending.EXITS);
      default -> runOne(name);
    }
  }

  private static void demo() throws InterruptedException {
    System.out.println(
        "Plain JDK programs that hang. Each runs twice: as it is, and with -javaagent.");
    SideBySide.show(DEMO_OF_AGENT, System.out);
    System.out.printf(
        "%n%nChecked mode, with no agent. The paper's programs end, and hangs throw.%n%n");
    run(
        example ->
            example.ending() == Ending.FINISHES || DEMO_OF_CHECKED_MODE.contains(example.name()));
    System.out.println(
        "Add -Dexample=NAME for one program's whole report, -Dexample=all for more of checked mode,");
    System.out.println("or -Dexample=detectors for a table of what finds what.");
  }

  private static void runOne(String name) throws InterruptedException {
    Optional<Hang> plain = Hang.named(name);
    if (plain.isPresent()) {
      SideBySide.show(List.of(plain.get()), System.out);
    } else if (Example.ALL.stream().anyMatch(example -> example.name().equals(name))) {
      run(example -> example.name().equals(name));
    } else {
      System.err.println("There is no example \"" + name + "\". Name one of these.");
      listNames();
      System.exit(2);
    }
  }

  private static void listNames() {
    list("demo", "a few of each group below");
    list("detectors", "a table of which detector finds which kind of hang");
    System.err.println("Plain JDK programs, under the agent:");
    for (Hang hang : Hang.values()) {
      list(hang.exampleName(), hang.summary());
    }
    System.err.println("In checked mode:");
    list("all", "every one that lets the JVM live");
    Example.ALL.forEach(example -> list(example.name(), example.summary()));
  }

  private static void list(String name, String summary) {
    System.err.printf("  %-22s %s%n", name, summary);
  }

  private static void run(Predicate<Example> chosen) throws InterruptedException {
    for (Example example : Example.ALL.stream().filter(chosen).toList()) {
      if (example.ending() == Ending.HANGS) {
        showHang(example);
      } else {
        example.program().run();
        System.out.printf("finished  %-22s %s%n", example.name(), example.summary());
      }
    }
  }

  private static void showHang(Example example) throws InterruptedException {
    System.out.printf("%n=== %s: %s%n%n", example.name(), example.summary());
    if (!Ghost.ENABLED) {
      System.out.println("Not run, as it could hang. Run with -Dfuellock.ghost=true.");
      return;
    }
    try {
      example.program().run();
    } catch (ProgressViolation violation) {
      System.out.println(
          "ProgressViolation: " + withoutLauncher(String.valueOf(violation.getMessage())));
      return;
    }
    throw new AssertionError(example.name() + " was not caught");
  }

  /** The frames that only show how the example was started are of no interest. */
  private static String withoutLauncher(String report) {
    return report.replaceAll(
        "(?m)^ +at (org\\.fuellock\\.examples\\.(Main|Example)|java)\\..*\\n", "");
  }
}
