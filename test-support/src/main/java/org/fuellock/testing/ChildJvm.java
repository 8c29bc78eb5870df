package org.fuellock.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What a second JVM, on this JVM's JDK and class path, printed and returned. Tests use one for what
 * is fixed at start-up: the mode, other properties, the heap.
 */
public record ChildJvm(int exitCode, String out, String err) {

  /** Runs a main class to its end. If the test times out, the child is killed. */
  public static ChildJvm run(List<String> jvmOptions, Class<?> main, String... args)
      throws IOException, InterruptedException {
    return run(command(jvmOptions, main, args));
  }

  /** Runs a command, such as a {@link #command} with {@code taskset} in front. */
  public static ChildJvm run(List<String> command) throws IOException, InterruptedException {
    assumeFalse(Boolean.getBoolean("mutation.run"), "a child JVM would not see the mutant");
    try (ChildProcess child = new ChildProcess(command)) {
      return new ChildJvm(child.process().waitFor(), child.out(), child.err());
    }
  }

  public static List<String> command(List<String> jvmOptions, Class<?> main, String... args) {
    List<String> command = new ArrayList<>();
    command.add(ChildProcess.JAVA);
    command.addAll(jvmOptions);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    return command;
  }

  /** Fails, showing all the output, unless the child exited with 0. */
  public ChildJvm assertSucceeded() {
    assertEquals(0, exitCode, () -> out + err);
    return this;
  }
}
