package org.fuellock.agent;

import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.fuellock.testing.ChildProcess;

/** JVMs under the agent that never end by themselves, and what they print meanwhile. */
final class HungJvms {
  private HungJvms() {}

  static ChildProcess start(List<String> arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.addAll(List.of(ChildProcess.JAVA, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.add(Launch.AGENT);
    command.addAll(arguments);
    return new ChildProcess(command);
  }

  /** Waits for the agent's first message, and returns all from there on. */
  static String firstMessage(ChildProcess jvm) throws Exception {
    until(jvm, () -> jvm.err().contains("\nWhat to do: "));
    return jvm.err().substring(jvm.err().indexOf("fuellock: "));
  }

  /** Waits for a pattern to show in what it prints. It gives up in time to say what was printed. */
  static void untilItShows(String pattern, ChildProcess jvm) throws Exception {
    long start = System.nanoTime();
    until(
        jvm,
        () ->
            Launch.glob(pattern).matcher(jvm.err()).find()
                || System.nanoTime() - start > TimeUnit.SECONDS.toNanos(45));
    Launch.assertShows(pattern, jvm.err());
  }

  /** Fails if the JVM ends first. */
  static void until(ChildProcess jvm, Callable<Boolean> condition) throws Exception {
    for (boolean ended = false; !condition.call(); ) {
      assertFalse(ended, jvm.out() + jvm.err());
      ended = jvm.process().waitFor(50, TimeUnit.MILLISECONDS);
    }
  }
}
