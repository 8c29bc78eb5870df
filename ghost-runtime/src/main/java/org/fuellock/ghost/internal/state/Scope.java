package org.fuellock.ghost.internal.state;

import org.jspecify.annotations.Nullable;

/** A run, as its ghost threads see it. */
public interface Scope {
  /** Returns the thread that waits for it, or null once it has returned. */
  @Nullable ThreadState caller();

  /** Returns false if the run has returned, so that nobody would see the failure. */
  boolean fail(Throwable failure);
}
