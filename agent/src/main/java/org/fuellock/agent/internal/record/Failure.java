package org.fuellock.agent.internal.record;

import org.fuellock.agent.internal.jdk.FoldedStack;
import org.jspecify.annotations.Nullable;

/**
 * A thread or task that will do no more, and so may leave others waiting: it threw, returned or was
 * never run. It holds only text, so it keeps none of the program's objects alive.
 *
 * @param thread the name of the one that ended, or that ran or dropped the task
 * @param site where it was started or submitted
 * @param exception its class and message, and those of its root cause
 * @param stack where it threw, or was dropped
 * @param shutDownAt where the pool that rejected it had been shut down
 */
public record Failure(
    Ending ending,
    String thread,
    @Nullable String site,
    @Nullable String exception,
    FoldedStack stack,
    @Nullable String shutDownAt) {

  public enum Ending {
    THREAD_DIED,
    THREAD_ENDED,
    TASK_FAILED,
    TASK_ENDED,
    /** By {@code shutdownNow}. */
    TASK_DROPPED,
    TASK_REJECTED
  }
}
