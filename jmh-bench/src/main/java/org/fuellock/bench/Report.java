package org.fuellock.bench;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.fuellock.bench.loads.VirtualThreads;

/** The page for users, with its charts. It links to nothing else, and says nothing of floors. */
final class Report {
  private static final String KEY =
      """
      Every ratio is ours ÷ the peer's: **above 1 is better for throughput, below 1 for CPU time, waits and moves.**
      Ours is `ReentrantCohortLock` unless the row names another lock.
      A figure is the mean of its forks ± one standard error; a longest wait is the longest in any fork ± their standard deviation.
      M/s is million operations a second, and work 30/150 is xorshift steps inside/outside the lock.
      Declared cohorts are set by `-Dfuellock.topology=0;1`. They run the code for several cohorts, and are not a NUMA measurement.
      """;

  private final Plan plan;
  private final Sittings sittings;

  /** Reports on as much of the plan as has been measured. */
  Report(Plan plan, Sittings sittings) {
    this.plan = plan.keep(sittings::cover);
    this.sittings = sittings;
  }

  void write(Path folder) throws IOException {
    StringBuilder page = new StringBuilder("# Benchmark results\n\n" + sittings.host() + "\n\n");
    page.append(history()).append(KEY).append(absences()).append('\n');
    List<Row> charted = plan.rows().stream().filter(row -> row.group().isCharted()).toList();
    if (!charted.isEmpty()) {
      String setting = "JDK " + Runtime.version().feature() + ", " + Host.cpu();
      Files.writeString(folder.resolve("ratios.svg"), RatioChart.draw(charted, sittings, setting));
      page.append("![Ratios against ReentrantLock](ratios.svg)\n\n");
    }
    plan.rows().stream()
        .collect(groupingBy(row -> row.group().heading(), LinkedHashMap::new, toList()))
        .forEach((heading, rows) -> page.append("## " + heading + "\n\n" + grid(rows)));
    for (Table table : plan.tables()) {
      String chart = table.name() + ".svg";
      Files.writeString(folder.resolve(chart), TableChart.draw(table, sittings.of(table)));
      page.append("## %s\n\n![%1$s](%s)\n\n".formatted(table.title(), chart))
          .append(table.grid(sittings.of(table)));
    }
    Files.writeString(folder.resolve("README.md"), page.toString().stripTrailing() + "\n");
  }

  private String history() {
    List<String> all = sittings.descriptions();
    String lead =
        all.size() == 1
            ? "Measured in one sitting:"
            : "Measured in %d sittings. Each row and table, with its peer, is from the last that ran it:"
                .formatted(all.size());
    return lead + "\n\n- " + String.join("\n- ", all) + "\n\n";
  }

  private static String absences() {
    return (VirtualThreads.areAvailable()
            ? ""
            : "This JDK has no virtual threads, so their row is absent.\n")
        + (OneCpu.isAvailable()
            ? ""
            : "This system has no working `taskset`, so the rows on one CPU are absent.\n");
  }

  /** Names the peer once if the rows share it, and otherwise in a column. */
  private String grid(List<Row> rows) {
    boolean sharePeer = rows.stream().map(row -> row.peer().label()).distinct().count() == 1;
    List<String> header = new ArrayList<>(List.of("Row", "Load"));
    if (!sharePeer) {
      header.add("Peer");
    }
    for (Metric metric : rows.get(0).metrics()) {
      header.add("Our " + metric.label() + " (" + metric.unit() + ")");
      header.add("Peer's");
      header.add("Ratio (" + (metric.isHigherBetter() ? "higher" : "lower") + " is better)");
    }
    return (sharePeer ? "The peer is " + rows.get(0).peer().label() + ".\n\n" : "")
        + Grid.of(header, rows.stream().map(row -> cells(row, sharePeer)));
  }

  private List<String> cells(Row row, boolean sharePeer) {
    List<String> cells = new ArrayList<>(List.of("`" + row.name() + "`", row.description()));
    if (!sharePeer) {
      cells.add(row.peer().label());
    }
    for (Metric metric : row.metrics()) {
      Row.Comparison figures = row.compare(metric, sittings.of(row));
      cells.add(figures.ours().toString());
      cells.add(figures.peer().toString());
      cells.add("**" + figures.ratio() + "**");
    }
    return cells;
  }
}
