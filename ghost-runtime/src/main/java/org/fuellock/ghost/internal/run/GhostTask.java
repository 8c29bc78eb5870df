package org.fuellock.ghost.internal.run;

import java.util.List;
import org.fuellock.ghost.internal.Settings;
import org.fuellock.ghost.internal.rules.Executions;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.ThreadState;
import org.jspecify.annotations.Nullable;

/** {@code Ghost.task}: each execution is a ghost thread, and the first gets the obligations. */
public final class GhostTask implements Runnable {
  private final Run run;
  private final Runnable body;

  /** Null in erased mode. */
  private final @Nullable Executions executions;

  private GhostTask(Run run, Runnable body, List<Obligation> obligations) {
    this.run = run;
    this.body = body;
    this.executions = Settings.CHECKED ? new Executions(obligations) : null;
  }

  /** {@code Ghost.task}. */
  public static Runnable of(Runnable body, List<Obligation> obligations) {
    GhostTask task = new GhostTask(Run.current(), body, obligations);
    if (!obligations.isEmpty()) {
      task.run.expect(task);
    }
    return task;
  }

  @Override
  public void run() {
    run.enter(this);
    run.execute(executions == null ? null : executions.next(), body, /* rethrow= */ true);
  }

  /** Returns the first execution, until it starts. */
  @Nullable ThreadState unstarted() {
    return executions == null ? null : executions.unstarted();
  }
}
