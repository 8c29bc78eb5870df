package org.fuellock.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.fuellock.bench.loads.Erasure;
import org.fuellock.bench.loads.Meter;
import org.fuellock.bench.loads.VirtualThreads;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs trials through JMH, a fork at a time, and keeps what they yield. */
final class Forks implements Results {
  private final Map<Trial, List<BenchmarkResult>> done = new LinkedHashMap<>();
  private final int millis;
  private final List<String> jvmOptions;
  private final OutputFormat log;

  Forks(int millis, List<String> jvmOptions, PrintStream log) {
    this.millis = millis;
    this.jvmOptions = jvmOptions;
    this.log = OutputFormatFactory.createFormatInstance(keptOpen(log), VerboseMode.NORMAL);
  }

  /** JMH closes its output after each run. */
  private static PrintStream keptOpen(PrintStream log) {
    return new PrintStream(log, true, UTF_8) {
      @Override
      public void close() {
        flush();
      }
    };
  }

  /** Runs in rounds, so that a slow spell of the machine does not fall on one lock alone. */
  void run(Map<Trial, Integer> counts, PrintStream progress) throws RunnerException {
    List<Trial> order = new ArrayList<>();
    for (int round = 0; round < Collections.max(counts.values()); round++) {
      for (Map.Entry<Trial, Integer> entry : counts.entrySet()) {
        if (round < entry.getValue()) {
          order.add(entry.getKey());
        }
      }
    }
    long start = System.nanoTime();
    for (int i = 0; i < order.size(); i++) {
      long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
      progress.printf(
          Locale.ROOT,
          "[%3d/%d %2d:%02d] %s%n",
          i + 1,
          order.size(),
          seconds / 60,
          seconds % 60,
          order.get(i));
      run(order.get(i));
    }
  }

  void run(Trial trial) throws RunnerException {
    // Leaving JMH's loop deoptimizes it at first. Many threads make an iteration dear to start.
    int warmups = trial.threads() <= 2 ? 5 : 3;
    long warmupMillis = Math.round(millis * warmupStretch(trial));
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("^" + Pattern.quote(trial.benchmark()) + "$")
            .threads(trial.threads())
            .forks(1)
            .warmupIterations(warmups)
            .warmupTime(TimeValue.milliseconds(Math.max(1, warmupMillis / warmups)))
            .measurementIterations(1)
            .measurementTime(TimeValue.milliseconds((long) millis * trial.stretch()))
            .timeUnit(TimeUnit.MICROSECONDS)
            .jvmArgs(jvmOptions(trial))
            .addProfiler(trial.load() == Erasure.class ? GCProfiler.class : Meter.class)
            .shouldFailOnError(true);
    if (trial.placement() == Placement.ONE_CPU) {
      options.addProfiler(OneCpu.class);
    }
    trial.params().forEach(options::param);
    RunResult result = new Runner(options.build(), log).runSingle();
    done.computeIfAbsent(trial, t -> new ArrayList<>()).addAll(result.getBenchmarkResults());
  }

  /** A fork that is measured too early measures the JIT compiler, which is after the same CPUs. */
  private static double warmupStretch(Trial trial) {
    boolean hasMoreToCompile =
        trial.mode() != Trial.Checking.ERASED
            || trial.load() == VirtualThreads.class
            || trial.load() == Erasure.class; // Lambdas are allocated until the last tier is done.
    if (hasMoreToCompile) {
      return 2.5;
    }
    return trial.threads() > 1 ? 1.5 : 1;
  }

  private String[] jvmOptions(Trial trial) {
    List<String> options = new ArrayList<>(List.of("-Xms256m", "-Xmx256m"));
    options.addAll(List.of(trial.mode().jvmOptions.split(" ")));
    // The last setting wins. An option may change the machine's topology, but not a placement's.
    options.addAll(Placement.MACHINE.jvmOptions());
    options.addAll(jvmOptions);
    if (trial.placement() != Placement.MACHINE) {
      options.addAll(trial.placement().jvmOptions());
    }
    return options.toArray(String[]::new);
  }

  @Override
  public double[] forks(Trial trial, Metric metric) {
    return done.getOrDefault(trial, List.of()).stream().mapToDouble(metric::readFrom).toArray();
  }

  void writeJson(Path file) {
    List<RunResult> runs =
        done.values().stream()
            .map(forks -> new RunResult(forks.get(0).getParams(), forks))
            .toList();
    ResultFormatFactory.getInstance(ResultFormatType.JSON, file.toString()).writeOut(runs);
  }
}
