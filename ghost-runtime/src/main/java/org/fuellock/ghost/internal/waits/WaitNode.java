package org.fuellock.ghost.internal.waits;

import org.jspecify.annotations.Nullable;

/** A ghost thread as a node of the wait-for graph. One thread at a time may examine it. */
public abstract class WaitNode {
  /** A deadlock that it was found in, but that is not yet certain. */
  private volatile @Nullable WaitCycle unconfirmed;

  /** Whether its present wait has been printed as a violation, and goes on. */
  private volatile boolean reported;

  /** Returns its wait, if it has one; of several, the one that matters to {@code examined}. */
  protected abstract @Nullable ObservedWait look(WaitNode examined);

  /** Returns the deadlock that it is a member of, if that is certain by now. */
  public final @Nullable WaitCycle examine() {
    WaitCycle cycle = WaitCycle.around(this);
    WaitCycle earlier = unconfirmed;
    boolean seenBefore = cycle != null && earlier != null && cycle.isSameAs(earlier);
    if (!seenBefore) {
      earlier = cycle;
      unconfirmed = cycle;
    }
    return cycle != null && earlier != null && cycle.isConfirmedSince(earlier) ? cycle : null;
  }

  public final boolean hasUnconfirmedCycle() {
    return unconfirmed != null;
  }

  public final boolean isReported() {
    return reported;
  }

  public final void markReported() {
    reported = true;
    unconfirmed = null;
  }

  /** Its wait is over, and the next may be reported. */
  protected final void clearReported() {
    if (reported) {
      reported = false;
    }
  }

  protected final void dropUnconfirmed() {
    unconfirmed = null;
  }
}
