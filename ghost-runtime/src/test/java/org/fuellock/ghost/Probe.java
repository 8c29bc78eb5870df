package org.fuellock.ghost;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.state.Fuel;
import org.junit.jupiter.api.function.Executable;

/** Assertions about violations, and the one place where tests look into a ghost thread. */
final class Probe {
  private Probe() {}

  /** Returns the call permissions, highest first, as reports print them. */
  static String fuel(GhostThread thread) {
    Fuel fuel = thread.state.fuel;
    return fuel == null ? "unlimited" : fuel.toString();
  }

  static List<Signal> owed(GhostThread thread) {
    return thread.state.obligations().stream().map(Signal::of).toList();
  }

  static void assertFuel(String expected) {
    assertEquals(expected, fuel(Ghost.current()));
  }

  static void assertOwes(GhostThread thread, Signal... signals) {
    assertEquals(List.of(signals), owed(thread));
  }

  static ProgressViolation assertKind(Kind kind, Throwable thrown) {
    ProgressViolation violation = assertInstanceOf(ProgressViolation.class, thrown);
    assertEquals(kind, violation.kind(), violation::getMessage);
    return violation;
  }

  static ProgressViolation assertViolates(Kind kind, Executable command) {
    return assertKind(kind, assertThrows(ProgressViolation.class, command));
  }

  /** Also checks that the caller and {@code others} keep their fuel and their obligations. */
  static ProgressViolation assertRefused(Kind kind, Executable command, GhostThread... others) {
    List<String> before = state(others);
    ProgressViolation violation = assertViolates(kind, command);
    assertEquals(before, state(others));
    return violation;
  }

  static void assertMentions(String text, String... parts) {
    for (String part : parts) {
      assertTrue(text.contains(part), () -> "no " + part + " in:\n" + text);
    }
  }

  private static List<String> state(GhostThread[] others) {
    return Stream.concat(Stream.of(Ghost.current()), Arrays.stream(others))
        .map(thread -> fuel(thread) + " " + owed(thread))
        .toList();
  }
}
