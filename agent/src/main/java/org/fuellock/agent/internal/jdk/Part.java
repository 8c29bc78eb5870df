package org.fuellock.agent.internal.jdk;

import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A part of the agent that can fail by itself. What needs a part asks whether it is on. */
@SuppressWarnings("ImmutableEnumChecker") // A part stays off for the life of the JVM.
public enum Part {
  CORE("No hang will be reported."),
  TASKS("Pools and futures will have no debtors."),
  SITES("Reports will name fewer places."),
  TESTS("Hangs will be printed, but will neither fail a test nor halt the JVM."),
  CLASS_INIT("Waits for a class initialiser will not be seen."),
  VIRTUAL_MONITORS("The monitors of virtual threads will have no known holders."),
  CHECKED_MODE("Fuellock's locks and signals will take no part in the agent's verdicts."),
  ORDER("Lock orders that did not hang will not be seen."),
  BUSY_WAITS("Loops that spin or poll will not be seen."),
  LAMBDAS("Loops that poll through a lambda will not be seen."),
  FUEL("No fuel will be counted."),
  RESCUE("Waits that ignore interrupts will not be ended.");

  private final String consequence;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private boolean announced;

  Part(String consequence) {
    this.consequence = consequence;
  }

  public boolean isOn() {
    return failure.get() == null;
  }

  /** Turns it off. This prints nothing, so any thread may call it anywhere. */
  public void fail(Throwable why) {
    failure.compareAndSet(null, why);
  }

  /** Prints each failure that has not been printed. */
  public static synchronized void announceFailures() {
    for (Part part : values()) {
      Throwable why = part.failure.get();
      if (why != null && !part.announced) {
        part.announced = true;
        StackTraceElement[] stack = why.getStackTrace();
        String where = stack.length == 0 ? "" : " (at " + stack[0] + ")";
        Console.print(
            "fuellock: a part of the agent failed. "
                + part.consequence
                + " The cause: "
                + why
                + where);
      }
    }
  }
}
