package org.fuellock.locks.internal.waiting;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Waiters in arrival order, of which one is the <em>head</em>: the first, unless another was put
 * before it. Joining and leaving allocate nothing, so a waiter can always leave. Reading waits for
 * nobody.
 */
public final class WaitQueue extends WaiterList {
  /** How many waiters to search for one of a cohort. */
  private static final int MOST_SEARCHED = 64;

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
    waiter.queuedAtNanos = System.nanoTime();
    takeGuard();
    try {
      append(waiter);
    } finally {
      guarded = false;
    }
  }

  /** Adds a waiter as the head. */
  public void push(Waiter waiter) {
    takeGuard();
    try {
      insertBehind(null, waiter);
      waiter.queue = this;
      head = waiter;
    } finally {
      guarded = false;
    }
  }

  /** Returns false if the waiter was not in this queue. */
  public boolean remove(Waiter waiter) {
    return remove(waiter, null);
  }

  /** Like {@link #remove(Waiter)}, but a head is followed by {@code successor} if that is here. */
  public boolean remove(Waiter waiter, @Nullable Waiter successor) {
    takeGuard();
    try {
      if (waiter.queue != this) {
        return false;
      }
      unlink(waiter);
      waiter.queue = null;
      if (head == waiter) {
        boolean outOfTurn = successor != null && successor != first && successor.queue == this;
        passes = outOfTurn ? passes + 1 : 0;
        head = outOfTurn ? successor : first;
      }
      return true;
    } finally {
      guarded = false;
    }
  }

  /**
   * For the head: suggests a successor, the first other waiter of the cohort. There is none if
   * {@code maxPasses} heads in a row were out of turn, or if a waiter of no cohort would be passed.
   * The links are read without the guard, so the answer is only a hint.
   */
  public @Nullable Waiter firstOfCohort(int cohort, int maxPasses) {
    Waiter asker = head;
    Waiter waiter = passes < maxPasses ? first : null;
    for (int i = 0; waiter != null && i < MOST_SEARCHED; i++, waiter = waiter.behind) {
      if (waiter == asker) {
        continue;
      }
      if (waiter.cohort == Waiter.NO_COHORT) {
        break;
      }
      if (waiter.cohort == cohort) {
        return waiter;
      }
    }
    return null;
  }

  /** Removes a waiter that may have used up a wake-up, and so wakes whoever is then the head. */
  public void leave(Waiter waiter) {
    if (waiter.queue == this && remove(waiter)) {
      wakeHead();
    }
  }

  public void wakeHead() {
    Waiter waiter = head;
    if (waiter != null) {
      waiter.wake();
    }
  }

  /** Moves the head to the end of another queue, in one step for whoever would remove it. */
  @Nullable Waiter moveHeadTo(WaitQueue other) {
    long now = System.nanoTime();
    takeGuard();
    try {
      Waiter waiter = head;
      if (waiter != null) {
        other.takeGuard();
        try {
          unlink(waiter);
          head = first;
          waiter.queuedAtNanos = now;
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
      if (waiter.queue == this && (thread == null || waiter.thread == thread)) {
        count++;
      }
    }
    return count;
  }

  /** Returns a new list of the waiting threads, the latest first. */
  public List<Thread> threads() {
    List<Thread> threads = new ArrayList<>();
    for (Waiter waiter = last; waiter != null; waiter = waiter.ahead) {
      if (waiter.queue == this) {
        threads.add(waiter.thread);
      }
    }
    return threads;
  }

  private void append(Waiter waiter) {
    insertBehind(last, waiter);
    waiter.queue = this;
    if (head == null) {
      head = waiter;
    }
  }
}
