package org.fuellock.agent.internal.explain;

import java.util.ArrayList;
import java.util.List;
import org.fuellock.agent.internal.bytecode.BusyWait;
import org.fuellock.agent.internal.bytecode.Loop;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.trail.Losses;
import org.fuellock.agent.internal.trail.Meter;
import org.fuellock.agent.internal.trail.Trail;
import org.fuellock.ghost.internal.report.LoopReports;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.report.Sightings.Turns;

/** Explains a loop, on the thread that is in it. */
public final class LoopExplainer {
  private LoopExplainer() {}

  /**
   * Blames the outermost loop that still turns at its usual pace. One further out is stuck in a
   * single turn, and one further in has ended each time it began.
   *
   * @param around the loops that the thread is in, outermost first
   */
  public static Report outOfFuel(
      Trail trail, long budget, List<Loop> around, List<StackTraceElement> stack) {
    Meter.Tank tank = trail.meter.tank();
    List<Turns> loops = new ArrayList<>();
    boolean found = false;
    for (Loop loop : around) {
      Meter.Pace pace = tank.paceOf(loop.number);
      if (pace != null) {
        if (!found) {
          loops.clear();
        }
        found |= !pace.isStuckInOneTurn();
        loops.add(new Turns(loop.site, pace.turns()));
      }
    }
    Loop innermost = around.isEmpty() ? null : around.get(around.size() - 1);
    if (loops.isEmpty() && innermost != null && innermost.contains(stack.get(0))) {
      loops.add(new Turns(innermost.site, 0)); // It has asked for too much at once.
    }
    String thread = Losses.nameOf(trail.thread);
    String who =
        tank.isOfTest()
            ? "the test on " + thread
            : trail.task() != null ? "a task on " + thread : thread;
    return LoopReports.outOfFuel(who, budget, loops, Code.ofProgram(stack));
  }

  public static String staleRead(BusyWait loop) {
    return LoopReports.staleRead(
        Losses.nameOf(Thread.currentThread()),
        loop.polled(),
        loop.site,
        Code.ofProgram(Code.currentStack()));
  }
}
