package org.fuellock.agent.internal.record;

import org.jspecify.annotations.Nullable;

/**
 * A task, while it runs.
 *
 * @param body what it runs
 * @param future what it completes
 * @param site where it was submitted
 * @param outer the task that the same thread is running around it
 * @param outerAwaited what the thread was joining when it took this one up
 */
public record RunningTask(
    Object body,
    Object future,
    @Nullable String site,
    @Nullable TestRun test,
    @Nullable RunningTask outer,
    @Nullable Object outerAwaited) {}
