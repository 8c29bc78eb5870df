package org.fuellock.agent.internal.watch;

import org.fuellock.agent.internal.explain.SuspicionExplainer;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.agent.internal.look.Sweep;
import org.fuellock.agent.internal.look.Sweeper;
import org.fuellock.agent.internal.trail.TestRun;
import org.fuellock.agent.internal.trail.Trail;
import org.fuellock.agent.internal.trail.Trails;

/**
 * Notes what a test waits for when its own time limit ends it. The runner does that by an
 * interrupt, so this runs on the runner's thread, just before the wait is gone.
 */
public final class Timeouts {
  private final Sweeper sweeper;

  public Timeouts(Sweeper sweeper) {
    this.sweeper = sweeper;
  }

  public void interrupting(Thread thread) {
    Trail target = thread == Thread.currentThread() ? null : Trails.of(thread);
    TestRun test = target == null ? null : target.test();
    if (target == null || test == null || !Victims.isTestBody(target) || test.suspicion() != null) {
      return;
    }
    boolean idle = target.pool() != null && target.task() == null;
    if (!idle && Code.actor(Code.currentStack()) == Code.RUNNER) {
      // Twice, since some debtors are only looked for among threads that have not moved.
      Sweep sweep = sweeper.sweep(sweeper.sweep(null));
      Stay stay = sweep.of(thread);
      if (stay != null && Code.hasProgram(stay.stack())) {
        test.suspect(
            SuspicionExplainer.explain(stay, "when its time ran out", sweeper.debts(sweep)));
      }
    }
  }
}
