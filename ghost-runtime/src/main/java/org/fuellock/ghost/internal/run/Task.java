package org.fuellock.ghost.internal.run;

import java.util.List;
import org.fuellock.ghost.internal.Settings;
import org.fuellock.ghost.internal.rules.Executions;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.ThreadState;
import org.jspecify.annotations.Nullable;

/**
 * A body for any thread to run. Each execution is a ghost thread; the first has the obligations.
 */
public final class Task implements Runnable {
  private final Run run;
  private final Runnable body;

  /** Null in erased mode. */
  private final @Nullable Executions executions;

  private Task(Run run, Runnable body, List<Obligation> obligations) {
    this.run = run;
    this.body = body;
    this.executions = Settings.CHECKED ? new Executions(obligations) : null;
  }

  /** {@code Ghost.task}. */
  public static Runnable of(Runnable body, List<Obligation> obligations) {
    Task task = new Task(Run.current(), body, obligations);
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
