package org.fuellock.ghost.internal.state;

import org.jspecify.annotations.Nullable;

/** What a ghost thread needs to know of the {@code Ghost.run} that it belongs to. */
public interface Scope {
  /** Returns the thread that waits for it, or null once it has returned. */
  @Nullable ThreadState caller();

  /** Returns false if the run has returned, so that nobody would see the failure. */
  boolean fail(Throwable failure);
}
