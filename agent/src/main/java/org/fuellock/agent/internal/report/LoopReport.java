package org.fuellock.agent.internal.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fuellock.agent.internal.jdk.FoldedStack;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.loopanalysis.BusyWait;
import org.fuellock.agent.internal.loopanalysis.Loop;
import org.fuellock.agent.internal.record.FuelMeter;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.report.ReportText;

/** The reports on a loop that ran out of fuel or polls a plain field, made on its own thread. */
public final class LoopReport {
  private LoopReport() {}

  /**
   * Blames the outermost loop that still turns at its usual pace. One further out is stuck in a
   * single turn, and one further in has ended each time it began.
   *
   * @param around the loops that the thread is in, outermost first
   */
  public static Report outOfFuel(
      ThreadRecord record, long budget, List<Loop> around, List<StackTraceElement> stack) {
    FuelMeter.FuelAccount account = record.meter.account();
    Map<Loop, Long> loops = new LinkedHashMap<>();
    boolean found = false;
    for (Loop loop : around) {
      FuelMeter.LoopPace pace = account.paceOf(loop.number);
      if (pace != null) {
        if (!found) {
          loops.clear();
        }
        found |= !pace.isStuckInOneTurn();
        loops.put(loop, pace.turns());
      }
    }
    Loop innermost = around.isEmpty() ? null : around.get(around.size() - 1);
    if (loops.isEmpty() && innermost != null && innermost.contains(stack.get(0))) {
      loops.put(innermost, 0L); // It has asked for too much at once.
    }
    String thread = JdkThreads.nameOf(record.thread);
    String who =
        account.isOfTest()
            ? "the test on " + thread
            : record.task() != null ? "a task on " + thread : thread;
    return outOfFuel(who + " burned its " + Phrases.count(budget, "unit"), loops, stack);
  }

  /** Takes the turns of the blamed loop, and then of those inside it. */
  private static Report outOfFuel(
      String burned, Map<Loop, Long> loops, List<StackTraceElement> stack) {
    String where =
        loops.isEmpty()
            ? " in no loop of the program's own, but in a recursion, a sleep, or a loop that calls it."
            : " in the loop at " + Phrases.brief(loops.keySet().iterator().next().site) + ".";
    ReportText text = new ReportText("Out of fuel: " + burned + where);
    loops.values().removeIf(turns -> turns == 0);
    if (!loops.isEmpty()) {
      text.paragraph("On the second half of that budget");
    }
    loops.forEach(
        (loop, turns) ->
            text.line("  this loop took " + Phrases.count(turns, "turn")).at(loop.site));
    String remedy =
        "see why the condition that should end this never comes true: each turn must bring it"
            + " nearer, and nothing may undo that. If the work is finite, raise fuellock.fuel;"
            + " -Dfuellock.fuel=measure prints how much a run needs.";
    return Phrases.frames(text.paragraph("The last unit went"), FoldedStack.of(stack))
        .remedy(Kind.OUT_OF_FUEL, remedy);
  }

  /** Words the warning about a busy-wait that reads only plain fields (JLS 17.3). */
  public static String staleRead(BusyWait loop) {
    String thread = JdkThreads.nameOf(Thread.currentThread());
    String headline =
        ("Possible endless loop: " + thread + " waits for a change of " + loop.polled())
            + (", which is not volatile, in the loop at " + Phrases.brief(loop.site) + ".");
    String remedy =
        "make it volatile or atomic, or read and write it under one lock. As it is, the JIT may"
            + " read it once and loop for ever, even if this run ends: watching a loop can hide that.";
    ReportText text = new ReportText(headline).paragraph(thread + " polls it");
    return Phrases.frames(text, FoldedStack.of(StackFrames.currentStack()))
        .remedy(Kind.STANDSTILL, remedy)
        .text();
  }
}
