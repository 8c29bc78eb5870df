package org.fuellock.ghost.internal.waits;

import org.fuellock.ghost.internal.report.Findings.BlockedWait;
import org.fuellock.ghost.internal.report.Findings.OpenObligation;
import org.jspecify.annotations.Nullable;

/** One observation of a ghost thread that waits for another. */
public interface ObservedWait {
  WaitNode waiter();

  /** Returns the thread that has to act for it to end. */
  WaitNode target();

  /**
   * Whether the waiter is known to be inside the wait, and to stay there until it is over. That is
   * so for a lock or a join. A bare {@code Expect} may be long past.
   */
  boolean isExact();

  /** Returns how many attempts the waiter had seen fail at that moment, in all its waits. */
  long turns();

  /** Looks again, and returns false only if nothing has changed since that moment. */
  boolean isOver();

  /** Whether both are looks at the same wait. */
  boolean isSameAs(ObservedWait other);

  /**
   * Returns the lock or signal, if it is a wait for one. Unlike the finding, this takes no stack.
   */
  @Nullable OpenObligation awaited();

  BlockedWait finding();
}
