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

  /** The line that it stands in. Written under that line's guard. */
  volatile @Nullable Line line;

  // Written by Chain.
  volatile @Nullable Waiter ahead;
  @Nullable Waiter behind;

  private volatile boolean asleep;

  public Waiter() {
    this(NO_COHORT);
  }

  public Waiter(int cohort) {
    // Putting first a thread that may have no carrier would hold up earlier ones that could run.
    this.cohort = Threads.isVirtual() ? NO_COHORT : cohort;
    Threads.requireStack(); // Whoever joins a queue must be able to leave it.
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
