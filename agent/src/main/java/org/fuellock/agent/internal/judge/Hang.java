package org.fuellock.agent.internal.judge;

import java.util.List;
import java.util.Set;
import org.fuellock.agent.internal.look.Stay;

/**
 * Threads that will never go on.
 *
 * @param core a cycle, in order; a thread whose debtor is gone; or all that wait in a standstill
 * @param needed all on whom the verdict rests: the core and the threads that it waits for
 * @param members those, and the threads that wait for them
 */
public record Hang(boolean isStandstill, List<Stay> core, Set<Stay> needed, Set<Stay> members) {}
