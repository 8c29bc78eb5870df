package org.fuellock.agent.internal.watchdog;

import org.fuellock.agent.internal.enforce.VictimSelector;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.record.ThreadRegistry;
import org.fuellock.agent.internal.report.StallWarning;
import org.fuellock.agent.internal.snapshot.JvmSnapshot;
import org.fuellock.agent.internal.snapshot.Snapshotter;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;

/**
 * Attaches a stall warning to a test that its own time limit ends. The runner ends it with an
 * interrupt, so this runs in the hook on {@code Thread.interrupt}, while the wait can still be
 * seen.
 */
public final class TestTimeoutHandler {
  private final Snapshotter snapshotter;

  public TestTimeoutHandler(Snapshotter snapshotter) {
    this.snapshotter = snapshotter;
  }

  public void interrupting(Thread thread) {
    ThreadRecord target = thread == Thread.currentThread() ? null : ThreadRegistry.of(thread);
    TestRun test = target == null ? null : target.test();
    if (target == null
        || test == null
        || !VictimSelector.isTestBody(target)
        || test.stallWarning() != null) {
      return;
    }
    boolean idle = target.pool() != null && target.task() == null;
    if (!idle && CodeOwner.actor(StackFrames.currentStack()) == CodeOwner.RUNNER) {
      // Twice, since some targets are only looked for among threads that have not moved.
      JvmSnapshot snapshot = snapshotter.take(snapshotter.take(null));
      ThreadSample sample = snapshot.of(thread);
      if (sample != null && CodeOwner.hasProgram(sample.stack())) {
        test.attachStallWarning(
            StallWarning.of(sample, "when its time ran out", new WaitForGraph(snapshot)));
      }
    }
  }
}
