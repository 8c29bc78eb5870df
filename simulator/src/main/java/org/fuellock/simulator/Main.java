package org.fuellock.simulator;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.fuellock.ghost.Ghost;
import org.fuellock.simulator.cell.Contender;
import org.fuellock.simulator.cell.Figures;
import org.fuellock.simulator.cell.Results;
import org.fuellock.simulator.cell.Row;
import org.fuellock.simulator.locks.Catalogue;
import org.fuellock.simulator.report.Report;

/** The command line. */
public final class Main {
  private static final String USAGE =
      """
      usage: simulator/run report [BENCHMARK-PAGE FOLDER]
             simulator/run MACHINE,... THREADS,... LOAD,... LOCK,...
      as in: simulator/run xeon,epyc:cores=12 8,32 4/50/1000 jdk,drop-in\
      """;

  private Main() {}

  public static void main(String[] args) throws IOException {
    try {
      run(args);
    } catch (IllegalArgumentException e) {
      System.err.println(e.getMessage());
      System.exit(2);
    }
  }

  private static void run(String[] args) throws IOException {
    if (Ghost.ENABLED) {
      throw new IllegalArgumentException("only erased locks are modelled: unset fuellock.ghost");
    }
    Results results = new Results(Catalogue.class);
    if (args.length == 1 && args[0].equals("report")) {
      Report.write(results, Path.of("docs/benchmarks/jdk25/README.md"), Path.of("docs/simulator"));
    } else if (args.length == 3 && args[0].equals("report")) {
      Report.write(results, Path.of(args[1]), Path.of(args[2]));
    } else if (args.length == 4) {
      print(
          results,
          Row.all(args[0], args[1], args[2]),
          Arrays.stream(args[3].split(",", -1)).map(Contender::parse).toList());
    } else {
      throw new IllegalArgumentException(USAGE);
    }
  }

  private static void print(Results results, List<Row> rows, List<Contender> contenders) {
    System.out.println(
        "A model: million holds a second [moves in 1,000 holds, busy cores, longest wait in ms]");
    int width = rows.stream().mapToInt(row -> row.toString().length()).max().orElseThrow();
    for (Row row : rows) {
      results.prepare(List.of(row), contenders);
      System.out.print(row + ":" + " ".repeat(width - row.toString().length()));
      for (Contender contender : contenders) {
        Figures figures = results.of(row, contender);
        System.out.printf(
            Locale.ROOT,
            "  %s %5.2f [%4.0f %4.1f %5.2f]",
            contender.key(),
            figures.throughput(),
            figures.moves(),
            figures.busyCores(),
            figures.longestWaitMillis());
      }
      System.out.println();
    }
  }
}
