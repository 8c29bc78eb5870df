package org.fuellock.examples.detectors;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.fuellock.testing.ChildProcess;

/** What a child JVM printed, and its exit status, which is empty if it had to be stopped. */
record Child(OptionalInt status, String out, String err) {
  private static final long POLL_MILLIS = 50;

  static {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () ->
                    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly)));
  }

  /**
   * Runs {@code java} until it ends, the time is up, or its standard error shows {@code enough}.
   * Neither it nor its children outlive the call.
   */
  static Child run(List<String> arguments, Duration limit, Predicate<String> enough)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(ChildProcess.JAVA);
    // Short runs are cheaper so, and a killed JVM leaves no file behind.
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    command.addAll(arguments);
    try (ChildProcess child = new ChildProcess(command)) {
      return new Child(await(child, limit, enough), child.out(), child.err());
    }
  }

  boolean exitedWith(int expected) {
    return status.equals(OptionalInt.of(expected));
  }

  private static OptionalInt await(ChildProcess child, Duration limit, Predicate<String> enough)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    while (!child.process().waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
      if (enough.test(child.err()) || System.nanoTime() - start > limit.toNanos()) {
        return OptionalInt.empty();
      }
    }
    return OptionalInt.of(child.process().exitValue());
  }
}
