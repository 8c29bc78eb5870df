package org.fuellock.agent.internal.detect;

import java.util.List;
import java.util.Set;
import org.fuellock.agent.internal.snapshot.ThreadSample;

/**
 * Threads that will never go on: a deadlock in the wait-for graph, or a standstill of all threads.
 *
 * @param core a cycle, in order; a thread that waits for one that is gone; or all that wait in a
 *     standstill
 * @param needed the core and the threads that it waits for, none of which may have run
 * @param members those, and the threads that wait for them
 */
public record Hang(
    boolean isStandstill,
    List<ThreadSample> core,
    Set<ThreadSample> needed,
    Set<ThreadSample> members) {}
