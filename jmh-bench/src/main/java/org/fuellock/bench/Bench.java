package org.fuellock.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fuellock.locks.Topology;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.RunnerException;

/** The launcher. {@code --help} explains it. */
public final class Bench {
  private static final PrintStream OUT = new PrintStream(System.out, true, UTF_8);

  private Bench() {}

  /** Exits with 2 for a bad command line and 1 if a benchmark fails. A missed floor is a result. */
  public static void main(String[] args) throws IOException {
    Arguments arguments;
    Plan plan;
    try {
      arguments = Arguments.parse(args);
      plan = plan(arguments);
    } catch (IllegalArgumentException e) {
      exit(2, e.getMessage());
      return;
    }
    if (arguments.flags().contains("--help")) {
      OUT.print(Arguments.USAGE);
    } else if (arguments.flags().contains("--list")) {
      plan.rows().forEach(row -> list(row.section(), row.name(), row.title()));
      plan.tables().forEach(table -> list(table.section(), table.name(), table.title()));
    } else {
      run(plan, arguments);
    }
  }

  private static Plan plan(Arguments arguments) {
    return arguments.names().isEmpty()
        ? Plan.of(Topology.system(), arguments.flags().contains("--full"))
        : Plan.of(Topology.system(), /* withMatrix= */ true).select(arguments.names());
  }

  private static void list(String section, String name, String title) {
    OUT.printf("%-9s %-20s %s%n", section, name, title);
  }

  private static void run(Plan plan, Arguments arguments) throws IOException {
    Path folder = Files.createDirectories(arguments.out());
    Path logFile = folder.resolve("jmh.log");
    try (PrintStream log = new PrintStream(Files.newOutputStream(logFile))) {
      Forks forks = new Forks(arguments.millis(), arguments.jvmOptions(), log);
      CpuTicks before = CpuTicks.now();
      forks.run(plan.forks(arguments), OUT);
      String stolen = CpuTicks.now().shareStolenSince(before);
      forks.writeJson(folder.resolve("jmh.json"));
      Report report = new Report(plan, forks);
      report.write(folder, Topology.system(), stolen, arguments.command());
      OUT.println("\n" + report.body(/* withCharts= */ false) + "\nWritten to " + folder);
    } catch (RunnerException e) {
      exit(1, e.getMessage() + "\nJMH's output is in " + logFile);
    }
  }

  private static void exit(int status, @Nullable String message) {
    System.err.println("Bench: " + message);
    System.exit(status);
  }
}
