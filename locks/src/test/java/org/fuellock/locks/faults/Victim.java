package org.fuellock.locks.faults;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.EnumSet;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;

/**
 * A thread in which an error can be thrown as it wakes from a park. An erased wait runs no code of
 * the caller's, so that takes {@link Thread#stop}, which works up to Java 19.
 */
final class Victim extends Thread {
  private final int cohort;
  private final Action action;
  private volatile Throwable thrown;

  private Victim(int cohort, Action action) {
    super("victim");
    this.cohort = cohort;
    this.action = action;
    setDaemon(true);
  }

  static Victim parkedIn(int cohort, Action action) {
    Victim victim = new Victim(cohort, action);
    victim.start();
    victim.awaitRest();
    return victim;
  }

  /** Returns when the error has been thrown, and the thread has ended or waits again. */
  @SuppressWarnings({"deprecation", "removal"})
  void strike() {
    stop(); // It also sets the interrupt flag, which the next wait clears.
    Actor.until(() -> !isAlive() || !isInterrupted());
    awaitRest();
  }

  void assertThrewTheError() throws InterruptedException {
    join();
    assertEquals("java.lang.ThreadDeath", thrown.getClass().getName());
  }

  private void awaitRest() {
    Actor.until(() -> !EnumSet.of(State.RUNNABLE, State.BLOCKED).contains(getState()));
  }

  @Override
  public void run() {
    Specimen.moveTo(cohort);
    try {
      action.run();
    } catch (Throwable t) {
      thrown = t;
    }
  }
}
