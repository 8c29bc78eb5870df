package org.fuellock.agent.internal.detect;

import java.util.List;
import java.util.Set;
import org.fuellock.agent.internal.snapshot.ThreadSample;

/**
 * Threads that will never go on.
 *
 * @param core a cycle, in order; a thread that waits for one that is gone; all that wait in a
 *     standstill; or a chain of waits, in order, that ends in an unreachable one
 * @param needed the core and the threads that it waits for, none of which may have run
 * @param members those, and the threads that wait for them
 */
public record Hang(
    Proof proof, List<ThreadSample> core, Set<ThreadSample> needed, Set<ThreadSample> members) {

  /** What makes a hang certain. */
  public enum Proof {
    /** The wait-for graph has a cycle, or an edge to a thread or task that is gone. */
    DEADLOCK,
    /** No thread of the program can ever run again. */
    STANDSTILL,
    /** Threads run, but a heap dump shows that none can reach what the wait is for. */
    UNREACHABLE
  }

  public boolean isStandstill() {
    return proof == Proof.STANDSTILL;
  }
}
