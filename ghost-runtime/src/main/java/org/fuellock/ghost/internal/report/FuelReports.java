package org.fuellock.ghost.internal.report;

import org.fuellock.ghost.Degree;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.ThreadSummary;
import org.jspecify.annotations.Nullable;

/** The reports about permissions. Each is worded in the thread that lacks one. */
public final class FuelReports {
  private FuelReports() {}

  /**
   * Reports a missing call permission.
   *
   * @param needed null if any would have done
   * @param toAwait the signal whose wait was to be paid for, if that was the purpose
   */
  public static Report outOfFuel(
      ThreadSummary thread, @Nullable Degree needed, @Nullable String toAwait) {
    String purpose = toAwait == null ? "" : " to wait for " + toAwait;
    String what = "has used up its budget" + purpose + ", so it may be in an endless loop.";
    String remedy =
        toAwait == null
            ? "if the work is finite, give it more: Ghost.lower(higher, n, needed) trades one"
                + " permission for n. Each lock or unlock takes one OPERATION, and Ghost.call()"
                + " takes any one."
            : "each new signal or holder that a thread waits for costs it a permission. If they"
                + " never stop coming, this is a livelock or starvation: stop the threads from"
                + " undoing each other's progress, or use a fair lock. If they are finite, give the"
                + " thread more with Ghost.lower(higher, n, needed).";
    return lacks(thread, what, "1 x " + (needed == null ? "any degree" : needed))
        .remedy(Kind.OUT_OF_FUEL, remedy);
  }

  public static Report noExpectPermission(ThreadSummary thread, Label signal) {
    String what = "waits for " + signal + " without having paid for that wait.";
    String remedy = "prepay with Ghost.newExpectPerm, or let Ghost.expecting or Ghost.await do it.";
    return lacks(thread, what, "an expect permission for " + signal)
        .remedy(Kind.NO_EXPECT_PERMISSION, remedy);
  }

  public static Report noFuelFromEta(ThreadSummary thread) {
    String what = "has to wait for a lock, but its eta produced no fuel.";
    String remedy =
        "have eta expect the signal that the holder must set, as in Ghost.expecting(() -> signal).";
    return lacks(thread, what, "1 new permission on each turn")
        .remedy(Kind.NO_FUEL_FROM_ETA, remedy);
  }

  public static Report degreeOrder(String thread, Degree from, Degree to) {
    String remedy = "trade strictly downwards: ZERO < SPIN < ROUND < OPERATION < Degree.of(...).";
    return new ReportText(thread + " trades " + from + " for " + to + ", which is not lower.")
        .remedy(Kind.DEGREE_ORDER, remedy);
  }

  private static ReportText lacks(ThreadSummary thread, String what, String needed) {
    ReportText text =
        new ReportText("Out of fuel: " + thread.name() + " " + what)
            .paragraph("Needed: " + needed)
            .line("Left:   " + thread.fuel())
            .paragraph(thread.name() + " ran out")
            .at(Site.of(Thread.currentThread()));
    return thread.obligations().isEmpty()
        ? text.line("  and holds and owes nothing")
        : text.obligations(thread.obligations());
  }
}
