package org.fuellock.locks;

import java.util.List;
import org.fuellock.testing.Action;

/**
 * A small concurrent program and what must hold of it. Each schedule runs on a new instance, made
 * by a constructor that takes only enum constants.
 */
abstract class Scenario {
  /**
   * The classes, besides the scenario's own, in whose methods a thread can be preempted. Inherited
   * methods count. Elsewhere it runs until it blocks. Lincheck tries all schedules of n switches
   * before any of n + 1, so a narrow choice is what lets it reach races that need several.
   */
  abstract List<Class<?>> preemptible();

  /** Runs before the threads, on the first of them. */
  void setUp() {}

  abstract List<Action> threads();

  /** Runs after the threads. */
  void check() {}
}
