package org.fuellock.agent.internal.loopanalysis;

/**
 * A loop around a line of a stack trace, and what can end it. It tells a thread that waits for
 * something from one that works through a list or serves for ever. Unlike a {@link BusyWait} it
 * proves nothing, so only stall warnings use it.
 *
 * @param head identifies it within its method
 * @param spins whether it calls {@code Thread.yield} or {@code Thread.onSpinWait}
 * @param onlyAsks whether it is a condition and then a sleep, with no other statement
 */
public record SourceLoop(int head, LoopExit exit, boolean spins, boolean onlyAsks) {
  /** How a loop can end, exceptions aside. */
  public enum LoopExit {
    NEVER,
    /** By its own turns: it tests only its counter, an iterator or the clock. */
    BY_ITSELF,
    /** When something that it asks about has changed. */
    ON_CONDITION
  }
}
