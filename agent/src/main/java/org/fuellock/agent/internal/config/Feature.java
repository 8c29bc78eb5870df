package org.fuellock.agent.internal.config;

import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.fuellock.ghost.internal.Escapes;
import org.jspecify.annotations.Nullable;

/**
 * A feature of the agent that can be turned off by itself, when its hook does not fit this JDK or
 * its code throws. Code that relies on a feature asks whether it is on, so a fault makes the agent
 * say less and never something false.
 */
@SuppressWarnings("ImmutableEnumChecker") // A feature stays off for the life of the JVM.
public enum Feature {
  CORE("No hang will be reported."),
  TASKS("It will not be known which thread a future waits for."),
  SITES("Reports will name fewer places."),
  TESTS("Hangs will be printed, but will neither fail a test nor halt the JVM."),
  HEAP("The heap will not be searched for who could end a wait."),
  STALLS("No stall warning will be printed."),
  CLASS_INIT("Waits for a class initialiser will not be seen."),
  VIRTUAL_MONITORS("The monitors of virtual threads will have no known holders."),
  CHECKED_MODE("Fuellock's locks and signals will take no part in the agent's reports."),
  ORDER("Lock orders that did not hang will not be seen."),
  BUSY_WAITS("Loops that spin or poll will not be seen."),
  LAMBDAS("Loops that poll through a lambda will not be seen."),
  FUEL("No fuel will be counted."),
  SUREFIRE("Surefire may not count a test that halts the JVM."),
  RESCUE("Waits that ignore interrupts will not be ended.");

  private final String consequence;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private boolean announced;

  Feature(String consequence) {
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
  public static synchronized void announceFailures(Consumer<String> printer) {
    for (Feature feature : values()) {
      Throwable why = feature.failure.get();
      if (why != null && !feature.announced) {
        feature.announced = true;
        StackTraceElement[] stack = why.getStackTrace();
        String where = stack.length == 0 ? "" : " (at " + stack[0] + ")";
        String what = "a part of the agent failed. " + feature.consequence;
        printer.accept(what + " The cause: " + Escapes.line(why + where));
      }
    }
  }
}
