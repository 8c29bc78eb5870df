package org.fuellock.locks;

import java.util.LinkedHashSet;
import java.util.Set;
import org.fuellock.ghost.Resource.Claim;
import org.jspecify.annotations.Nullable;

/**
 * How a {@link ReentrantCohortLock} chooses the {@link Head} that competes for its word. It is made
 * when the lock is first contended.
 *
 * <p>As a {@link Waker}, it puts off until the release any wake-up that the holder would give. The
 * woken thread could not have the word yet, and is apt to be put on the holder's core in its place.
 */
abstract class Contention implements Waker {
  final LockWord word;
  final Backoff backoff;

  /** Threads back from a condition. */
  final Line returning = new Line();

  // Plain: they are guarded by the word. A hold seldom owes more than two wake-ups.
  private @Nullable Waiter firstOwed;
  private @Nullable Waiter secondOwed;

  Contention(LockWord word) {
    this.word = word;
    this.backoff = new Backoff(word);
  }

  /** Waits for the word, which the caller has just failed to take. */
  abstract boolean acquire(Patience patience, Claim claim);

  /** Waits for the word as the first of {@link #returning}. */
  abstract void reacquire(Claim claim);

  boolean hasWaiters() {
    return !returning.isEmpty();
  }

  Set<Thread> waitingThreads() {
    Set<Thread> threads = new LinkedHashSet<>();
    returning.addThreadsTo(threads);
    return threads;
  }

  @Override
  public final void wake(Waiter waiter) {
    if (!waiter.asleep) {
      return;
    }
    if (!word.isOwner() || secondOwed != null) {
      waiter.wake();
    } else if (waiter != firstOwed) {
      secondOwed = firstOwed;
      firstOwed = waiter;
      word.owesWakeups = true;
    }
  }

  final void giveWordAndWake() {
    Waiter first = firstOwed;
    Waiter second = secondOwed;
    firstOwed = null;
    secondOwed = null;
    word.owesWakeups = false;
    word.giveWord();
    if (first != null) {
      first.wake();
    }
    if (second != null) {
      second.wake();
    }
  }
}
