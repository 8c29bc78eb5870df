package org.fuellock.locks;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/**
 * Waiters in arrival order. Joining and leaving take constant time and allocate nothing, so a
 * waiter can always leave. The monitor is held for a few stores, and only by threads that wait or
 * signal; a release reads {@link #first} alone.
 */
final class Line {
  private volatile @Nullable Waiter first;
  private @Nullable Waiter last;

  boolean isEmpty() {
    return first == null;
  }

  boolean isFirst(Waiter waiter) {
    return first == waiter;
  }

  synchronized void add(Waiter waiter) {
    waiter.line = this;
    waiter.ahead = last;
    if (last == null) {
      first = waiter;
    } else {
      last.behind = waiter;
    }
    last = waiter;
  }

  /** Returns false if the waiter was not in this line. */
  synchronized boolean remove(Waiter waiter) {
    if (waiter.line != this) {
      return false;
    }
    Waiter ahead = waiter.ahead;
    Waiter behind = waiter.behind;
    if (ahead == null) {
      first = behind;
    } else {
      ahead.behind = behind;
    }
    if (behind == null) {
      last = ahead;
    } else {
      behind.ahead = ahead;
    }
    waiter.ahead = null;
    waiter.behind = null;
    waiter.line = null;
    return true;
  }

  /** Removes and returns the first waiter. */
  synchronized @Nullable Waiter poll() {
    Waiter waiter = first;
    if (waiter != null) {
      remove(waiter);
    }
    return waiter;
  }

  void wakeFirst(Waker waker) {
    Waiter waiter = first;
    if (waiter != null) {
      waker.wake(waiter);
    }
  }

  synchronized void addThreadsTo(Collection<Thread> threads) {
    for (Waiter waiter = first; waiter != null; waiter = waiter.behind) {
      threads.add(waiter.thread);
    }
  }
}
