package org.fuellock.locks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.testing.Action;
import org.junit.jupiter.api.function.Executable;

/** Gives a thread an exact amount of fuel, and counts what is left. */
final class Metering {
  private Metering() {}

  static void metered(int operations, int rounds, Action action) {
    Ghost.run(
        Degree.of(1),
        () -> {
          Ghost.lower(Degree.of(1), 2, Degree.of(0));
          Ghost.lower(Degree.of(0), operations, Degree.OPERATION);
          Ghost.lower(Degree.of(0), rounds, Degree.ROUND);
          Action.unchecked(action).run();
        });
  }

  /** Burns a metered thread's permissions of one degree, and returns how many there were. */
  static int drain(Degree degree) {
    for (int count = 0; ; count++) {
      try {
        Ghost.lower(degree, 0, Degree.ZERO);
      } catch (ProgressViolation violation) {
        assertViolation(Kind.OUT_OF_FUEL, violation);
        return count;
      }
    }
  }

  static void assertViolates(Kind kind, Executable call) {
    assertViolation(kind, assertThrows(ProgressViolation.class, call));
  }

  static void assertViolation(Kind kind, Throwable outcome) {
    ProgressViolation violation = assertInstanceOf(ProgressViolation.class, outcome);
    assertEquals(kind, violation.kind(), violation::getMessage);
  }
}
