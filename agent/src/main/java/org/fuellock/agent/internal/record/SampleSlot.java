package org.fuellock.agent.internal.record;

import org.jspecify.annotations.Nullable;

/**
 * Where the watchdog leaves its sample of a thread until the next snapshot. A sample refers to the
 * thread and to what it waits on. So it is kept with the thread's record, which goes when the
 * thread ends, and the thread empties the slot when it leaves the wait.
 *
 * <p>The watchdog fills the slot and then checks that the thread is still in that wait. The thread
 * notes that it has left and then looks at the slot. So one of them empties it.
 */
public final class SampleSlot {
  private volatile @Nullable Object sample;

  /** Published by the write of the sample. */
  private boolean outlastsParks;

  /** Keeps a sample. One of a wait that parks again and again outlasts each of those parks. */
  public void put(Object latest, boolean ofManyParks) {
    outlastsParks = ofManyParks;
    sample = latest;
  }

  public @Nullable Object get() {
    return sample;
  }

  public void clear() {
    if (sample != null) {
      sample = null;
    }
  }

  void parkEnds() {
    if (sample != null && !outlastsParks) {
      sample = null;
    }
  }
}
