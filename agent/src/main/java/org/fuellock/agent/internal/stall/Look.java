package org.fuellock.agent.internal.stall;

import java.util.List;

/**
 * One look at a thread that keeps running.
 *
 * @param runs whether it was runnable
 * @param wasWoken whether another thread has woken it since the look before
 * @param pauses how often it has waited or slept so far
 * @param bytes how much it has allocated so far, or -1 if that is not known
 */
record Look(
    long nanos,
    List<StackTraceElement> stack,
    boolean runs,
    boolean wasWoken,
    long pauses,
    long bytes) {}
