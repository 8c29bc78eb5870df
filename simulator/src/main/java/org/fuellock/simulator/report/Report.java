package org.fuellock.simulator.report;

import static java.util.stream.Collectors.joining;
import static org.fuellock.simulator.cell.Contender.COHORT;
import static org.fuellock.simulator.cell.Contender.COHORT_MCS;
import static org.fuellock.simulator.cell.Contender.DROP_IN;
import static org.fuellock.simulator.cell.Contender.JDK;
import static org.fuellock.simulator.cell.Contender.JDK_FAIR;
import static org.fuellock.simulator.cell.Contender.PRINTED_COHORT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
import org.fuellock.simulator.report.LineChart.Panel;

/** Chooses the rows to publish, and writes their pages and charts. */
public final class Report {
  private static final List<String> NUMA = List.of("xeon", "epyc", "quad");
  private static final String SERVERS = "socket," + String.join(",", NUMA);
  private static final String THREADS = "8,16,32,64";
  private static final String LOAD = "4/50/1000";
  private static final String LOADS = LOAD + ",8/300/10000,1/20/200";
  private static final List<Contender> ALL = List.of(Contender.values());
  private static final List<Contender> PARKING = ALL.stream().filter(c -> !c.onlySpins()).toList();

  private final Results results;
  private final Map<String, String> files = new LinkedHashMap<>();
  private final StringBuilder tables = new StringBuilder();

  private Report(Results results) {
    this.results = results;
  }

  /** Writes nothing until every cell has run, so that a failure leaves the old pages whole. */
  public static void write(Results results, Path benchmarkPage, Path folder) throws IOException {
    Report report = new Report(results);
    report.compose(new BenchmarkPage(benchmarkPage));
    Files.createDirectories(folder);
    for (Map.Entry<String, String> file : report.files.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue().stripTrailing() + "\n");
    }
  }

  private void compose(BenchmarkPage benchmarks) {
    String trust = Trust.section(results, benchmarks);
    List<Row> servers = Row.all(SERVERS, THREADS, LOADS);
    table("A core for each thread", servers, ALL);
    List<Row> varied = new ArrayList<>(Row.all("xeon", "8", "8/300/10000"));
    varied.addAll(Row.all("xeon,epyc", "32", LOAD));

    StringBuilder charts = new StringBuilder();
    for (String machine : SERVERS.split(",", -1)) {
      charts.append(chart(machine, Machine.parse(machine).title(), machine, LOAD, ALL));
    }
    charts.append(scenario("crowded", "2 sockets of 4 cores", "xeon:cores=8", LOAD));
    charts.append(scenario("migrating", "2 sockets, moved at wake-up", "xeon:migrate=50", LOAD));
    charts.append(scenario("buffer", "2 sockets, a bounded buffer", "xeon", LOAD + "/64"));

    files.put(
        "README.md",
        """
        # The locks on modelled servers

        **Every figure here comes from a model**, except in the column "Measured".
        `simulator/run report` wrote this page on JDK %s. [How it works](../simulator.md) explains the names,
        and [the tables](tables.md) hold every cell.

        %s
        ## Summary

        Modelled throughput over %s rows: machines `%s`, threads `%s`, loads `%s`.

        %s## How far the model can be trusted

        %s## Which conclusions survive other costs

        Each guess is divided and multiplied by four, in the rows %s.
        A mean is geometric, and is over these rows alone. A bold figure contradicts its conclusion.

        %s## Machines

        Times are in nanoseconds. Whatever the last column does not cover is a guess.

        %s## Charts

        %s
        """
            .formatted(
                Runtime.version().feature(),
                overview(),
                servers.size(),
                SERVERS,
                THREADS,
                LOADS,
                summary(servers),
                trust,
                varied.stream().map(row -> "`" + row + "`").collect(joining(", ")),
                Sensitivity.table(results, varied),
                machines(),
                charts));
    files.put(
        "tables.md",
        """
        # Every modelled cell

        These figures come from [a model](../simulator.md). A row is machine, threads and load.

        """
            + tables);
  }

  private String summary(List<Row> rows) {
    return Grid.of(
        List.of("Modelled ratio", "Geometric mean", "Worst row", "Which is", "Share of busy cores"),
        Stream.of(Comparison.values())
            .map(
                c ->
                    List.of(
                        c.title(),
                        Metric.format(c.geometricMean(results, rows), 2),
                        Metric.format(c.worst(results, rows), 2),
                        "`" + c.worstRow(results, rows) + "`",
                        Metric.format(busyCores(rows, c.ours) / busyCores(rows, c.peer), 2))));
  }

  private double busyCores(List<Row> rows, Contender contender) {
    return rows.stream().mapToDouble(row -> results.of(row, contender).busyCores()).sum();
  }

  private static String machines() {
    List<Setting> settings = List.of(Setting.values());
    return Grid.of(
        between("Machine", settings.stream().map(Setting::key), "Source of near and far"),
        Stream.of((SERVERS + ",small").split(",", -1))
            .map(Machine::parse)
            .map(
                m ->
                    between(
                        "`" + m.name() + "`, " + m.title(),
                        settings.stream().map(setting -> "" + m.get(setting)),
                        m.source())));
  }

  private static List<String> between(String first, Stream<String> middle, String... last) {
    return Stream.concat(Stream.concat(Stream.of(first), middle), Stream.of(last)).toList();
  }

  private String overview() {
    List<Panel> panels =
        NUMA.stream()
            .map(
                m ->
                    new Panel(
                        Machine.parse(m).title(), Metric.THROUGHPUT, Row.all(m, THREADS, LOAD)))
            .toList();
    LineChart chart =
        new LineChart(results, List.of(DROP_IN, COHORT, COHORT_MCS, JDK, PRINTED_COHORT, JDK_FAIR));
    String note =
        "The real classes in virtual time, with a core for each thread. Load " + LOAD + ".";
    return image("overview", "throughput", chart.draw("million holds a second", note, 3, panels));
  }

  /**
   * Leaves out the locks that only spin: they have no conditions, and stall without a core each.
   */
  private String scenario(String file, String title, String machine, String load) {
    table(title, Row.all(machine, THREADS, load), PARKING);
    return chart(file, title, machine, load, PARKING);
  }

  private String chart(
      String file, String title, String machine, String load, List<Contender> contenders) {
    List<Row> rows = Row.all(machine, THREADS, load);
    List<Panel> panels = Stream.of(Metric.values()).map(m -> new Panel(m.title, m, rows)).toList();
    String note = "Machine " + machine + ", load " + load + ".";
    return image(file, title, new LineChart(results, contenders).draw(title, note, 2, panels));
  }

  private String image(String file, String title, String svg) {
    files.put(file + ".svg", svg);
    return "![A model: " + title + "](" + file + ".svg)\n";
  }

  private void table(String title, List<Row> rows, List<Contender> contenders) {
    results.prepare(rows, contenders);
    tables.append("## ").append(title).append("\n\n");
    for (Metric metric : Metric.values()) {
      tables.append("### ").append(metric.title).append(", modelled\n\n");
      tables.append(
          Grid.of(
              between("Row", contenders.stream().map(Contender::key)),
              rows.stream()
                  .map(
                      row ->
                          between(
                              row.toString(),
                              contenders.stream().map(c -> metric.format(results.of(row, c)))))));
    }
  }
}
