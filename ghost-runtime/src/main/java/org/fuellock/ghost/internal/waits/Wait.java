package org.fuellock.ghost.internal.waits;

import java.util.List;
import org.fuellock.ghost.internal.report.Findings.Blocked;
import org.fuellock.ghost.internal.report.Findings.Debt;
import org.jspecify.annotations.Nullable;

/** One thread waiting for others, as seen at one moment. */
public interface Wait {
  Waiter waiter();

  /** Returns the threads that have to act for it to end: at least one. */
  List<Waiter> debtors();

  /** Whether any one debtor will do, as with a pool's workers. Else it takes all, as readers. */
  default boolean needsOnlyOne() {
    return false;
  }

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
  boolean isSameAs(Wait other);

  /**
   * Returns the lock or signal, if it is a wait for one. Unlike the finding, this takes no stack.
   */
  default @Nullable Debt awaited() {
    return null;
  }

  Blocked finding();
}
