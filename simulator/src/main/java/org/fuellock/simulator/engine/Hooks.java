package org.fuellock.simulator.engine;

import org.fuellock.simulator.engine.Caches.Line;
import org.jspecify.annotations.Nullable;

/** What rewritten code calls before each access to memory, and in place of a monitor. */
public final class Hooks {
  /** A thread that waits for a monitor offers its core after so many tries. */
  private static final int MONITOR_SPINS = 64;

  private Hooks() {}

  public static void read(@Nullable Object object) {
    Simulation simulation = Simulation.current();
    if (simulation.running != null && object != null) {
      simulation.caches.read(simulation.running, object);
    }
  }

  public static void write(@Nullable Object object) {
    Simulation simulation = Simulation.current();
    if (simulation.running != null && object != null) {
      simulation.caches.write(simulation.running, object);
    }
  }

  /** An atomic read-modify-write, which takes the line even if it fails. */
  public static void update(@Nullable Object object) {
    Simulation simulation = Simulation.current();
    ModelThread me = simulation.running;
    if (me != null && object != null) {
      simulation.caches.write(me, object);
      me.clock += simulation.atomicNanos;
    }
  }

  /** A monitor is a reentrant test-and-test-and-set lock in its object's line. */
  public static void enterMonitor(Object object) {
    Simulation simulation = Simulation.current();
    ModelThread me = simulation.running;
    if (me == null) {
      return;
    }
    Line line = simulation.caches.lineOf(object, me);
    for (int tries = 1; line.monitorOwner != me; tries++) {
      read(object);
      if (line.monitorOwner == null) {
        update(object);
      }
      if (line.monitorOwner == null) {
        line.monitorOwner = me;
      } else if (tries % MONITOR_SPINS == 0) {
        simulation.scheduler.offerCore(me);
      } else {
        JdkCalls.onSpinWait();
      }
    }
    line.monitorEntries++;
  }

  public static void exitMonitor(Object object) {
    Simulation simulation = Simulation.current();
    ModelThread me = simulation.running;
    if (me == null) {
      return;
    }
    Line line = simulation.caches.lineOf(object, me);
    if (--line.monitorEntries == 0) {
      update(object);
      line.monitorOwner = null;
    }
  }

  public static void beginInitializer() {
    Simulation.current().beginInitializer();
  }

  public static void endInitializer() {
    Simulation.current().endInitializer();
  }

  /**
   * Does what {@code Thread.onSpinWait} does, in far less real time. It is only for a loop that
   * reads at most two objects, and that nothing but a write to one of them can end.
   */
  public static void spinUntilWrite() {
    Simulation simulation = Simulation.current();
    simulation.caches.spinUntilWrite(simulation.thread());
  }

  /** Returns the cohort of the core that the caller is on. */
  public static int cohort() {
    ModelThread me = Simulation.current().running;
    return me == null ? 0 : me.cohort;
  }
}
