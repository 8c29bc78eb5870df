package org.fuellock.locks.internal.waiting;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Waiters in arrival order, of which one is the <em>head</em>: the first, unless another was put
 * before it. Joining and leaving allocate nothing, so a waiter can always leave. Reading waits for
 * nobody.
 *
 * <p>Writers hold a guard for a few stores. It is not a monitor, because a lock's holder takes it
 * too, and a virtual thread that blocks on a monitor may lose its carrier with the lock held.
 */
public final class Line extends Chain {
  private static final VarHandle GUARDED =
      Handles.of(MethodHandles.lookup(), "guarded", boolean.class);

  /** How far back to look for a waiter of the same cohort. */
  private static final int MOST_PASSED = 64;

  /** Cleared by a store and not a call, which could overflow the stack. */
  @SuppressWarnings("UnusedVariable") // Read through its handle.
  private volatile boolean guarded;

  private volatile @Nullable Waiter head;

  /** How many heads in a row were chosen for their cohort. */
  private int passes;

  public @Nullable Waiter head() {
    return head;
  }

  public boolean isEmpty() {
    return head == null;
  }

  public void add(Waiter waiter) {
    enter();
    try {
      append(waiter);
    } finally {
      guarded = false;
    }
  }

  /** Adds a waiter as the head. */
  public void push(Waiter waiter) {
    enter();
    try {
      insertBehind(null, waiter);
      waiter.line = this;
      head = waiter;
    } finally {
      guarded = false;
    }
  }

  /** Returns false if the waiter was not in this line. */
  public boolean remove(Waiter waiter) {
    return remove(waiter, 0);
  }

  /**
   * Like {@link #remove(Waiter)}, but a head is followed by the next waiter of its own cohort, up
   * to {@code maxPasses} times before the first in line has its turn.
   */
  public boolean remove(Waiter waiter, int maxPasses) {
    enter();
    try {
      if (waiter.line != this) {
        return false;
      }
      Waiter kin = head == waiter && passes < maxPasses ? nextOfCohort(waiter) : null;
      unlink(waiter);
      waiter.line = null;
      if (head == waiter) {
        passes = kin == null || kin == first ? 0 : passes + 1;
        head = kin == null ? first : kin;
      }
      return true;
    } finally {
      guarded = false;
    }
  }

  /** Removes a waiter that may have used up a wake-up, and so wakes whoever is then the head. */
  public void leave(Waiter waiter) {
    if (waiter.line == this && remove(waiter)) {
      wakeHead();
    }
  }

  public void wakeHead() {
    Waiter waiter = head;
    if (waiter != null) {
      waiter.wake();
    }
  }

  /** Moves the head to the end of another line, in one step for whoever would remove it. */
  @Nullable Waiter moveHeadTo(Line other) {
    enter();
    try {
      Waiter waiter = head;
      if (waiter != null) {
        other.enter();
        try {
          unlink(waiter);
          head = first;
          other.append(waiter);
        } finally {
          other.guarded = false;
        }
      }
      return waiter;
    } finally {
      guarded = false;
    }
  }

  /** Counts the waiters, or only those of the given thread. */
  public int count(@Nullable Thread thread) {
    int count = 0;
    for (Waiter waiter = last; waiter != null; waiter = waiter.ahead) {
      if (waiter.line == this && (thread == null || waiter.thread == thread)) {
        count++;
      }
    }
    return count;
  }

  /** Returns a new list of the waiting threads, the latest first. */
  public List<Thread> threads() {
    List<Thread> threads = new ArrayList<>();
    for (Waiter waiter = last; waiter != null; waiter = waiter.ahead) {
      if (waiter.line == this) {
        threads.add(waiter.thread);
      }
    }
    return threads;
  }

  private void append(Waiter waiter) {
    insertBehind(last, waiter);
    waiter.line = this;
    if (head == null) {
      head = waiter;
    }
  }

  private static @Nullable Waiter nextOfCohort(Waiter waiter) {
    Waiter next = waiter.cohort == Waiter.NO_COHORT ? null : waiter.behind;
    for (int passed = 0; next != null && next.cohort != waiter.cohort; passed++) {
      next = passed < MOST_PASSED ? next.behind : null;
    }
    return next;
  }

  private void enter() {
    for (int tries = 0; !GUARDED.compareAndSet(this, false, true); tries++) {
      Spinning.forRunningThread(tries);
    }
  }
}
