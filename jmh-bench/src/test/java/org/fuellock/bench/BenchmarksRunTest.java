package org.fuellock.bench;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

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
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the benchmarks for a moment each. The forks choose their own mode, so once is enough. */
@ErasedOnly
@Slow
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
    PLAN.entries().stream()
        .flatMap(Entry::readings)
        .filter(reading -> reading.trial().equals(trial))
        .map(Entry.Reading::metric)
        // The CPU clock may not tick in so short a window, and the figure is then NaN.
        .forEach(metric -> assertFalse(forks.get(trial, metric).value() < 0, metric::name));
  }

  @Test
  void theLauncherAddsToAPageThatStandsAlone(@TempDir Path out) throws Exception {
    String console = launch(out, "nested-2");
    assertTrue(console.contains("\nnested-2 ") && console.contains("Floors missed"), console);
    assertTrue(Files.readString(out.resolve("jmh.json")).contains("-Dfuellock.sites=false"));

    launch(out, "--add", "short-2@2cohorts");
    assertTrue(Files.readString(out.resolve("jmh-2.json")).contains("-Dfuellock.topology=0;1"));
    String page = Files.readString(out.resolve("README.md"));
    assertTrue(page.contains("`nested-2`") && page.contains("`short-2@2cohorts`"), page);
    assertTrue(page.contains("](ratios.svg)") && Files.exists(out.resolve("ratios.svg")), page);
    assertFalse(page.contains(out.toString()), page);
  }

  @Test
  void aForkOnOneCpuSeesNoOther() throws Exception {
    assumeTrue(OneCpu.isAvailable(), "needs taskset");
    System.setProperty(IGNORE_LOCK, "true");
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    new Forks(10, List.of("-Xlog:gc+init"), new PrintStream(log))
        .run(Trials.UNCONTENDED.at(Placement.ONE_CPU));
    String output = log.toString(StandardCharsets.UTF_8);
    assertTrue(output.contains(" total, 1 available"), output);
  }

  private static String launch(Path out, String... more) throws Exception {
    String[] args =
        Stream.concat(
                Stream.of("--forks", "1", "--millis", "10", "--out", out.toString()),
                Stream.of(more))
            .toArray(String[]::new);
    return ChildJvm.run(List.of("-D" + IGNORE_LOCK + "=true"), Bench.class, args)
        .assertSucceeded()
        .out();
  }
}
