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
    Sittings sittings;
    try {
      arguments = Arguments.parse(args);
      plan = plan(arguments);
      String host = Host.describe(Topology.system());
      sittings =
          arguments.flags().contains("--add")
              ? Sittings.resume(arguments.out(), host)
              : new Sittings(host);
    } catch (IllegalArgumentException e) {
      exit(2, e.getMessage());
      return;
    }
    if (arguments.flags().contains("--help")) {
      OUT.print(Arguments.USAGE);
    } else if (arguments.flags().contains("--list")) {
      plan.entries().forEach(Bench::list);
    } else {
      run(plan, arguments, sittings);
    }
  }

  private static Plan plan(Arguments arguments) {
    return arguments.names().isEmpty()
        ? Plan.of(Topology.system(), arguments.flags().contains("--full"))
        : everything().select(arguments.names());
  }

  private static Plan everything() {
    return Plan.of(Topology.system(), /* withMatrix= */ true);
  }

  private static void list(Entry entry) {
    String words = entry instanceof Row row ? row.description() : entry.title();
    OUT.printf("%-10s %-22s %s%n", entry.section(), entry.name(), words);
  }

  private static void run(Plan plan, Arguments arguments, Sittings sittings) throws IOException {
    Path folder = Files.createDirectories(arguments.out());
    int earlier = sittings.descriptions().size();
    String stem = earlier == 0 ? "jmh" : "jmh-" + (earlier + 1);
    Path logFile = folder.resolve(stem + ".log");
    try (PrintStream log = new PrintStream(Files.newOutputStream(logFile))) {
      Forks forks = new Forks(arguments.millis(), arguments.jvmOptions(), log);
      CpuTicks before = CpuTicks.now();
      forks.run(plan.forks(arguments), OUT);
      String stolen = CpuTicks.now().shareStolenSince(before);
      forks.writeJson(folder.resolve(stem + ".json"));
      sittings.add(
          "`" + arguments.command() + "`; CPU time taken by a hypervisor: " + stolen, plan, forks);
      sittings.save(folder);
      new Report(everything(), sittings).write(folder);
      OUT.println("\n" + Summary.of(plan, forks) + "\nWritten to " + folder);
    } catch (RunnerException e) {
      exit(1, e.getMessage() + "\nJMH's output is in " + logFile);
    }
  }

  private static void exit(int status, @Nullable String message) {
    System.err.println("Bench: " + message);
    System.exit(status);
  }
}
