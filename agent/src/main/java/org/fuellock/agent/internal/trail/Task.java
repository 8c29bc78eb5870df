package org.fuellock.agent.internal.trail;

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
public record Task(
    Object body,
    Object future,
    @Nullable String site,
    @Nullable TestRun test,
    @Nullable Task outer,
    @Nullable Object outerAwaited) {}
