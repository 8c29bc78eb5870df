package org.fuellock.locks.internal.waiting;

import org.jspecify.annotations.Nullable;

/**
 * A doubly linked list of waiters, whose user keeps writers apart. Its methods call nothing and
 * allocate nothing, so neither a full stack nor a full heap can stop one halfway.
 *
 * <p>Anybody may walk it backwards from {@link #last}. An unlinked waiter keeps its {@code ahead},
 * so such a walk meets every waiter that stays.
 */
class Chain {
  @Nullable Waiter first;
  volatile @Nullable Waiter last;

  /** Null for {@code ahead} makes the waiter the first. */
  final void insertBehind(@Nullable Waiter ahead, Waiter waiter) {
    Waiter behind = ahead == null ? first : ahead.behind;
    waiter.ahead = ahead;
    waiter.behind = behind;
    if (ahead == null) {
      first = waiter;
    } else {
      ahead.behind = waiter;
    }
    if (behind == null) {
      last = waiter;
    } else {
      behind.ahead = waiter;
    }
  }

  final void unlink(Waiter waiter) {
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
    waiter.behind = null;
  }
}
