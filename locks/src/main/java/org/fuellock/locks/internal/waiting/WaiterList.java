package org.fuellock.locks.internal.waiting;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A doubly linked list of waiters, and a spin lock, the <em>guard</em>, that can keep its writers
 * apart. Linking and unlinking call nothing and allocate nothing, so neither a full stack nor a
 * full heap can stop one halfway.
 *
 * <p>The guard is not a monitor, because a lock's holder takes it too, and a virtual thread that
 * blocks on a monitor may lose its carrier with the lock held.
 *
 * <p>Anybody may walk the list backwards from {@link #last}. An unlinked waiter keeps its {@code
 * ahead}, so such a walk meets every waiter that stays.
 */
class WaiterList {
  private static final VarHandle GUARDED =
      Handles.of(MethodHandles.lookup(), "guarded", boolean.class);

  /** Cleared by a store and not a call, which could overflow the stack. */
  volatile boolean guarded;

  @Nullable Waiter first;
  volatile @Nullable Waiter last;

  final void takeGuard() {
    for (int tries = 0; !GUARDED.compareAndSet(this, false, true); ) {
      do {
        Spinning.forRunningThread(tries++);
      } while (guarded);
    }
  }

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
