package org.fuellock.locks.internal.waiting;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * What a waiting thread publishes so that it can be woken.
 *
 * <p>The waiter asks to be woken, tests its condition once more, and only then parks. The waker
 * makes the condition true and then reads the request. When all four accesses are volatile, one of
 * the two sees the other's write, so no wake-up is lost; and a waiter that is still spinning costs
 * the waker no system call.
 */
public class Waiter {
  /** The cohort of a waiter that is never served out of turn. */
  public static final int NO_COHORT = -1;

  final Thread thread = Thread.currentThread();
  final int cohort;

  /** The queue that it is in. Written under that queue's guard. */
  volatile @Nullable WaitQueue queue;

  /** When it joined that queue. Written before it can be found there. */
  long queuedAtNanos;

  // Written by WaiterList.
  volatile @Nullable Waiter ahead;
  @Nullable Waiter behind;

  private volatile boolean asleep;

  public Waiter() {
    this(NO_COHORT);
  }

  public Waiter(int cohort) {
    this.cohort = cohort;
    CurrentThread.requireStack(); // Whoever joins a queue must be able to leave it.
  }

  public final int cohort() {
    return cohort;
  }

  /** Returns how long it has been in its {@link WaitQueue}. */
  public final long queuedNanos() {
    return System.nanoTime() - queuedAtNanos;
  }

  public final void askToBeWoken() {
    asleep = true;
  }

  /** Whether it has asked to be woken, and has not been. */
  public final boolean isAsleep() {
    return asleep;
  }

  public final void wake() {
    if (asleep) {
      asleep = false;
      try {
        LockSupport.unpark(thread);
      } catch (StackOverflowError e) {
        asleep = true; // For the next waker.
        throw e;
      }
    }
  }
}
