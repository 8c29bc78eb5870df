package org.fuellock.bench;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.fuellock.bench.loads.VirtualThreads;
import org.fuellock.locks.Topology;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the benchmarks for a moment each. The forks choose their own mode, so once is enough. */
@ErasedOnly
class BenchmarksRunTest {
  private static final Plan PLAN = Plan.of(Topology.system(), true);

  /** JMH's lock file keeps measurements apart, and nothing is measured here. */
  private static final String IGNORE_LOCK = "jmh.ignoreLock";

  @TestFactory
  Stream<DynamicTest> eachBenchmarkYieldsItsFigures() {
    System.setProperty(IGNORE_LOCK, "true");
    return BenchmarkList.defaultList()
        .getAll(OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT), List.of())
        .stream()
        .map(entry -> entry.getUsername())
        .filter(
            name ->
                VirtualThreads.areAvailable() || !name.startsWith(VirtualThreads.class.getName()))
        .map(
            name ->
                DynamicTest.dynamicTest(
                    name,
                    () -> assertTimeoutPreemptively(Duration.ofSeconds(60), () -> runOnce(name))));
  }

  private static void runOnce(String benchmark) {
    Trial trial =
        PLAN.forks(Arguments.parse()).keySet().stream()
            .filter(t -> t.benchmark().equals(benchmark))
            .findFirst()
            .orElseThrow(() -> new AssertionError("no row or table uses " + benchmark));
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    Forks forks = new Forks(10, List.of(), new PrintStream(log));
    assertDoesNotThrow(() -> forks.run(trial), () -> log.toString(StandardCharsets.UTF_8));
    Stream.concat(
            PLAN.rows().stream()
                .filter(row -> row.trials().anyMatch(trial::equals))
                .map(Row::metric),
            PLAN.tables().stream()
                .flatMap(table -> table.lines().stream())
                .flatMap(line -> line.cells().stream())
                .filter(cell -> cell.trial().equals(trial))
                .map(Table.Cell::metric))
        .forEach(metric -> assertTrue(forks.get(trial, metric).value() >= 0, metric::name));
  }

  @Test
  void theLauncherWritesAPageThatStandsAlone(@TempDir Path out) throws Exception {
    ChildJvm launcher =
        ChildJvm.run(
                List.of("-D" + IGNORE_LOCK + "=true"),
                Bench.class,
                "nested-2",
                "--forks",
                "1",
                "--millis",
                "10",
                "--out",
                out.toString())
            .assertSucceeded();
    assertTrue(launcher.out().contains("| `nested-2` |"), launcher.out());
    String page = Files.readString(out.resolve("README.md"));
    assertTrue(page.contains("](ratios.svg)") && page.contains("M/s, Guava"), page);
    assertFalse(page.contains(out.toString()), page);
    assertTrue(Files.readString(out.resolve("ratios.svg")).contains("vs Guava"));
    assertTrue(Files.readString(out.resolve("jmh.json")).contains("-Dfuellock.sites=false"));
  }
}
