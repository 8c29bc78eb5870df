package org.fuellock.ghost.internal.report;

import java.util.List;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Sightings.Turns;

/** The reports on loops that have no ghost code. */
public final class LoopReports {
  private LoopReports() {}

  /**
   * Reports a thread, task or test that has used up its units.
   *
   * @param loops the one that is blamed, and then those inside it, with their turns on the second
   *     half of the budget
   * @param stack where the last unit went
   */
  public static Report outOfFuel(
      String who, long budget, List<Turns> loops, List<StackTraceElement> stack) {
    String where =
        loops.isEmpty()
            ? " in no loop of the program's own, but in a recursion, a sleep, or a loop that calls it."
            : " in the loop at " + Phrases.brief(loops.get(0).site()) + ".";
    Text text =
        new Text("Out of fuel: " + who + " burned its " + Phrases.count(budget, "unit") + where);
    List<Turns> turned = loops.stream().filter(loop -> loop.count() > 0).toList();
    if (!turned.isEmpty()) {
      text.paragraph("On the second half of that budget");
    }
    for (Turns loop : turned) {
      text.line("  this loop took " + Phrases.count(loop.count(), "turn"))
          .line(Scene.AT + loop.site());
    }
    return Scene.stack(text.paragraph("The last unit went"), stack)
        .remedy(
            Kind.OUT_OF_FUEL,
            "see why the condition that should end this never comes true: each turn must bring it"
                + " nearer, and nothing may undo that. If the work is finite, raise fuellock.fuel;"
                + " -Dfuellock.fuel=measure prints how much a run needs.");
  }

  /** Words the warning about a busy-wait that reads nothing but plain fields. */
  public static String staleRead(
      String thread, String polled, String loop, List<StackTraceElement> stack) {
    Text text =
        new Text(
            "Possible endless loop: "
                + (thread + " waits for a change of " + polled + ", which is not volatile,")
                + (" in the loop at " + Phrases.brief(loop) + "."));
    return Scene.stack(text.paragraph(thread + " polls it"), stack)
        .remedy(
            Kind.STANDSTILL,
            "make it volatile or atomic, or read and write it under one lock. As it is, the JIT may"
                + " read it once and loop for ever, even if this run ends: watching a loop can hide"
                + " that.")
        .text();
  }
}
