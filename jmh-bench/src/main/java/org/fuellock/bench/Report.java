package org.fuellock.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.fuellock.bench.loads.VirtualThreads;
import org.fuellock.locks.Topology;

/** The figures of a run, as Markdown and charts. */
final class Report {
  private final List<Row.Outcome> floors;
  private final List<Row.Outcome> goals;
  private final List<Table> tables;
  private final Results results;

  Report(Plan plan, Results results) {
    List<Row.Outcome> outcomes = plan.rows().stream().map(row -> row.outcome(results)).toList();
    this.floors = outcomes.stream().filter(o -> o.row().hasFloor()).toList();
    this.goals = outcomes.stream().filter(o -> !o.row().hasFloor()).toList();
    this.tables = plan.tables();
    this.results = results;
  }

  /** Writes a page that links to nothing but the charts beside it. */
  void write(Path folder, Topology topology, String stolen, String command) throws IOException {
    String cpu = Host.cpu();
    String head =
        """
        # Benchmark results

        - JDK: %s
        - CPU: %s
        - CPU time taken by a hypervisor: %s
        - Topology: %s
        - Command: `%s`

        A figure is the mean of its forks ± one standard error; a longest wait is the longest in any fork.
        M/s is million operations a second, and work 30/150 is xorshift steps inside/outside the lock.
        Ours is `ReentrantCohortLock` unless the row names another lock. A ratio above 1 is in our favour.
        "Within error" means that the floor is less than two standard errors away.
        %s
        """
            .formatted(
                Host.jdk(),
                cpu,
                stolen,
                Host.topology(topology),
                command,
                VirtualThreads.areAvailable()
                    ? ""
                    : "This JDK has no virtual threads, so their row is absent.\n");
    Files.writeString(folder.resolve("README.md"), head + body(/* withCharts= */ true));
    if (!floors.isEmpty()) {
      String setting = "JDK " + Runtime.version().feature() + ", " + cpu;
      Files.writeString(folder.resolve("ratios.svg"), RatioChart.draw(floors, setting));
    }
    for (Table table : tables) {
      Files.writeString(folder.resolve(table.name() + ".svg"), TableChart.draw(table, results));
    }
  }

  String body(boolean withCharts) {
    StringBuilder page = new StringBuilder();
    if (!floors.isEmpty()) {
      long met = floors.stream().filter(o -> o.verdict().isMet()).count();
      page.append("## Floors: " + met + " of " + floors.size() + " met\n\n")
          .append(withCharts ? "![Ratios against the peers](ratios.svg)\n\n" : "")
          .append(
              grid(
                  List.of("Row", "Load", "Ours", "Peer", "Ratio", "Floor", "Goal", "Verdict"),
                  floors.stream().map(Report::cells)));
    }
    if (!goals.isEmpty()) {
      page.append("## Goals that have another peer\n\n")
          .append(
              grid(
                  List.of("Row", "Load", "Ours", "Peer", "Ratio", "Goal"),
                  goals.stream().map(Report::cells)));
    }
    for (Table table : tables) {
      page.append("## " + table.title() + "\n\n")
          .append(withCharts ? "![" + table.title() + "](" + table.name() + ".svg)\n\n" : "")
          .append(
              grid(
                  prepend("`" + table.name() + "`", table.columns().stream()),
                  table.lines().stream().map(this::cells)));
    }
    return page.toString().stripTrailing() + "\n";
  }

  private static List<String> cells(Row.Outcome outcome) {
    Row row = outcome.row();
    String unit = " " + row.metric().unit();
    List<String> cells = new ArrayList<>();
    cells.add("`" + row.name() + "`");
    cells.add(row.title());
    cells.add(outcome.ours() + unit);
    cells.add(outcome.peer() + unit + ", " + outcome.peerLabel());
    cells.add("**" + outcome.ratio() + "**");
    if (row.hasFloor()) {
      cells.add(Estimate.format(row.floor()) + (row.forbidsAllocation() ? "×, 0 bytes" : "×"));
      cells.add(row.goal());
      cells.add(outcome.verdict().words() + (outcome.allocates() ? ": allocates" : ""));
    } else {
      cells.add(row.goal());
    }
    return cells;
  }

  private List<String> cells(Table.Line line) {
    return prepend(line.label(), line.cells().stream().map(cell -> cell.in(results).toString()));
  }

  private static List<String> prepend(String first, Stream<String> rest) {
    return Stream.concat(Stream.of(first), rest).toList();
  }

  /** Pads the columns, so that a terminal can show the same text. */
  private static String grid(List<String> header, Stream<List<String>> body) {
    List<List<String>> lines =
        new ArrayList<>(List.of(header, Collections.nCopies(header.size(), "---")));
    body.forEach(lines::add);
    int[] widths = new int[header.size()];
    Arrays.setAll(
        widths, i -> lines.stream().mapToInt(line -> line.get(i).length()).max().orElseThrow());
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      for (int i = 0; i < widths.length; i++) {
        text.append("| ")
            .append(line.get(i))
            .append(" ".repeat(widths[i] - line.get(i).length() + 1));
      }
      text.append("|\n");
    }
    return text.append('\n').toString();
  }
}
