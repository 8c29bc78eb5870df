package org.fuellock.examples.detectors;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** What a child JVM printed, and its exit status, which is empty if it had to be stopped. */
record Child(OptionalInt status, String out, String err) {
  private static final long POLL_MILLIS = 50;

  static {
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> destroyDescendants(ProcessHandle.current())));
  }

  /**
   * Runs {@code java} until it ends, the time is up, or its standard error shows {@code enough}.
   * Neither it nor its children outlive the call.
   */
  static Child run(List<String> arguments, Duration limit, Predicate<String> enough)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // Short runs are cheaper so, and a killed JVM leaves no file behind.
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    command.addAll(arguments);
    Path out = Files.createTempFile("child", ".out");
    Path err = Files.createTempFile("child", ".err");
    try {
      Process process =
          new ProcessBuilder(command)
              .redirectOutput(out.toFile())
              .redirectError(err.toFile())
              .start();
      try {
        OptionalInt status = await(process, limit, err, enough);
        return new Child(status, read(out), read(err));
      } finally {
        destroyDescendants(process.toHandle());
        process.destroyForcibly().onExit().join();
      }
    } finally {
      Files.delete(out);
      Files.delete(err);
    }
  }

  boolean exitedWith(int expected) {
    return status.equals(OptionalInt.of(expected));
  }

  private static OptionalInt await(
      Process process, Duration limit, Path err, Predicate<String> enough)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    while (!process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
      if (enough.test(read(err)) || System.nanoTime() - start > limit.toNanos()) {
        return OptionalInt.empty();
      }
    }
    return OptionalInt.of(process.exitValue());
  }

  private static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), Charset.defaultCharset());
  }

  private static void destroyDescendants(ProcessHandle process) {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
  }
}
