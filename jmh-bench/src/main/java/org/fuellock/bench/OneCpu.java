package org.fuellock.bench;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.profile.ExternalProfiler;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.ScalarResult;

/** Starts a fork under {@code taskset}. A profiler is JMH's way to put a command before the JVM. */
public final class OneCpu implements ExternalProfiler {
  /** Empty where a process cannot be confined. */
  static final List<String> COMMAND = findCommand();

  static boolean isAvailable() {
    return !COMMAND.isEmpty();
  }

  private static List<String> findCommand() {
    try {
      // A container need not be allowed CPU 0.
      Matcher allowed =
          Pattern.compile("Cpus_allowed_list:\\s*(\\d+)")
              .matcher(Files.readString(Path.of("/proc/self/status")));
      if (!allowed.find()) {
        return List.of();
      }
      String cpu = allowed.group(1);
      Process trial =
          new ProcessBuilder("taskset", "-c", cpu, "true").redirectError(Redirect.DISCARD).start();
      return trial.onExit().join().exitValue() == 0 ? List.of("taskset", "-c", cpu) : List.of();
    } catch (IOException notLinuxOrNoTaskset) {
      return List.of();
    }
  }

  @Override
  public String getDescription() {
    return "Confines the fork to one CPU";
  }

  @Override
  public List<String> addJVMInvokeOptions(BenchmarkParams params) {
    return COMMAND;
  }

  @Override
  public List<String> addJVMOptions(BenchmarkParams params) {
    return List.of();
  }

  @Override
  public void beforeTrial(BenchmarkParams params) {}

  @Override
  public List<ScalarResult> afterTrial(BenchmarkResult result, long pid, File out, File err) {
    return List.of();
  }

  @Override
  public boolean allowPrintOut() {
    return true;
  }

  @Override
  public boolean allowPrintErr() {
    return true;
  }
}
