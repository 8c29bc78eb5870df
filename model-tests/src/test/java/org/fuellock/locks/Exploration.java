package org.fuellock.locks;

import static java.util.Comparator.reverseOrder;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.fuellock.testing.ChildJvm;

/**
 * A search through the schedules of a {@link Scenario}. The search is the same on every run. It has
 * a JVM of its own, since the mode and the library's classes are fixed at start-up.
 */
final class Exploration {
  enum Mode {
    ERASED,
    CHECKED
  }

  /** What Lincheck says when all threads are blocked, or spin for good. */
  static final String HANG = "The execution has hung";

  private static final int EFFORT = Integer.getInteger("model.effort", 1);

  private final Mode mode;
  private final int schedules;
  private final Class<? extends Scenario> scenario;
  private final List<String> variants = new ArrayList<>();
  private final List<Edit> edits = new ArrayList<>();

  /** Tries at most so many schedules of each variant, times the effort. */
  Exploration(Mode mode, int schedules, Class<? extends Scenario> scenario) {
    this.mode = mode;
    this.schedules = Math.multiplyExact(schedules, EFFORT);
    this.scenario = scenario;
  }

  /** Adds a variant: the scenario made with these arguments. */
  Exploration on(Enum<?>... arguments) {
    variants.add(Stream.of(arguments).map(Enum::name).collect(joining(" ")));
    return this;
  }

  /** Explores the library with this replacement in the source of a class. */
  Exploration replacing(Class<?> type, String original, String replacement) {
    edits.add(new Edit(type, original, replacement));
    return this;
  }

  void assertHolds() throws IOException, InterruptedException {
    run().assertSucceeded();
  }

  /** Fails unless some schedule goes wrong, and in the given way. */
  void assertCaught(String symptom) throws IOException, InterruptedException {
    ChildJvm child = run();
    String output = child.out() + child.err();
    assertEquals(Explorer.COUNTEREXAMPLE, child.exitCode(), () -> "not caught: " + output);
    assertTrue(output.contains(symptom), () -> "caught, but not by \"" + symptom + "\": " + output);
  }

  private ChildJvm run() throws IOException, InterruptedException {
    Path edited = Files.createTempDirectory("edited");
    try {
      if (!edits.isEmpty()) {
        Edit.compile(edits, edited);
      }
      ChildJvm child = ChildJvm.run(command(edited));
      child
          .out()
          .lines()
          .filter(line -> line.startsWith(Explorer.RESULT))
          .forEach(line -> System.out.println(line + ", " + mode));
      return child;
    } finally {
      try (Stream<Path> files = Files.walk(edited)) {
        files.sorted(reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
  }

  private List<String> command(Path edited) {
    List<String> options =
        List.of(
            "-Dfuellock.ghost=" + (mode == Mode.CHECKED),
            "-Dfuellock.sites=false",
            "-Dfuellock.print=false",
            "-XX:ActiveProcessorCount=1", // So that waiters park without spinning first.
            "-XX:TieredStopAtLevel=1" /* The JVM is too short-lived to repay more. */);
    List<String> arguments = new ArrayList<>(List.of("" + schedules, scenario.getName()));
    arguments.addAll(variants.isEmpty() ? List.of("") : variants);
    List<String> command =
        ChildJvm.command(options, Explorer.class, arguments.toArray(String[]::new));
    int classPath = command.indexOf("-cp") + 1;
    command.set(classPath, edited + File.pathSeparator + command.get(classPath));
    return command;
  }
}
