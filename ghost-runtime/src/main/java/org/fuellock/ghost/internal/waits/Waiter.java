package org.fuellock.ghost.internal.waits;

import org.jspecify.annotations.Nullable;

/** A thread, as far as waiting goes. Any thread may examine it, one at a time. */
public abstract class Waiter {
  /** A knot that it was found in, but that is not yet certain. */
  private volatile @Nullable Knot suspicion;

  /** Returns its wait, if it has one; of several, the one that matters to {@code examined}. */
  protected abstract @Nullable Wait look(Waiter examined);

  /** Returns the deadlock that it is a member of, if that is certain by now. */
  public final @Nullable Knot examine() {
    Knot knot = Knot.around(this);
    Knot earlier = suspicion;
    boolean seenBefore = knot != null && earlier != null && knot.isSameAs(earlier);
    if (!seenBefore) {
      earlier = knot;
      suspicion = knot;
    }
    return knot == null || earlier == null ? null : knot.confirmedSince(earlier);
  }

  public final boolean isSuspected() {
    return suspicion != null;
  }

  protected final void dropSuspicion() {
    suspicion = null;
  }
}
