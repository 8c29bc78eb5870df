package org.fuellock.stress;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.openjdk.jcstress.infra.collectors.DiskReadCollector;
import org.openjdk.jcstress.infra.collectors.InProcessCollector;
import org.openjdk.jcstress.infra.collectors.TestResult;

/**
 * One run of jcstress: some tests on some locks in one mode.
 *
 * @param broken whether every test must find a forbidden outcome, instead of none
 */
record Batch(
    String name, boolean checked, List<Subject> subjects, List<Class<?>> tests, boolean broken) {
  private static final int ITERATION_MILLIS = 500;

  /** jcstress forks with and without biased locking on the JDKs that have it. */
  private static final int FORKS = Runtime.version().feature() <= 18 ? 2 : 1;

  /** Has C2 shuffle whatever the memory model lets it. Other JVMs ignore the flags. */
  private static final String SHUFFLE =
      "-XX:+IgnoreUnrecognizedVMOptions -XX:+UnlockDiagnosticVMOptions"
          + " -XX:+StressLCM -XX:+StressGCM";

  /** Keeps the tests for which the pattern is found in {@code name/Test}. */
  Batch only(Pattern pattern) {
    List<Class<?>> kept =
        tests.stream().filter(t -> pattern.matcher(name + "/" + t.getSimpleName()).find()).toList();
    return new Batch(name, checked, subjects, kept, broken);
  }

  /**
   * Runs each test for about {@code millis}, and leaves the log and the report in {@code
   * directory}, which must be empty. jcstress gets a new JVM since it keeps its options in static
   * fields. Its exit code is no use: it is 0 if nothing ran, and 1 if a twin was caught.
   */
  Collection<TestResult> run(Path directory, long millis)
      throws IOException, InterruptedException, ClassNotFoundException {
    new ProcessBuilder(command(millis))
        .directory(directory.toFile())
        .redirectErrorStream(true)
        .redirectOutput(directory.resolve("log.txt").toFile())
        .start()
        .waitFor();
    InProcessCollector results = new InProcessCollector();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "*.bin.gz")) {
      for (Path file : files) {
        DiskReadCollector reader = new DiskReadCollector(file.toString(), results);
        try {
          reader.dump();
        } finally {
          reader.close();
        }
      }
    }
    return results.getTestResults();
  }

  private List<String> command(long millis) {
    String locks = subjects.stream().map(Subject::name).collect(Collectors.joining(","));
    String names = tests.stream().map(Class::getName).collect(Collectors.joining("|"));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of("org.openjdk.jcstress.Main", "-t", "^(" + names + ")$", "-v"));
    // Few forks. Strides are short because these actors take microseconds, not nanoseconds.
    command.addAll(List.of("-f", "1", "-fsm", "1", "-sc", "false", "-af", "NONE", "-pth", "false"));
    command.addAll(List.of("-strideSize", "32", "-strideCount", "4", "-spinStyle", "THREAD_YIELD"));
    command.addAll(List.of("-time", Integer.toString(ITERATION_MILLIS)));
    command.addAll(
        List.of("-iters", Long.toString(Math.max(1, millis / FORKS / ITERATION_MILLIS))));
    command.add("-jvmArgs");
    String mode = " -Dfuellock.print=off -Dfuellock.ghost=" + checked;
    command.add(SHUFFLE + mode + " -D" + Subject.PROPERTY + "=" + locks);
    return command;
  }
}
