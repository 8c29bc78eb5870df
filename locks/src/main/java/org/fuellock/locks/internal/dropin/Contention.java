package org.fuellock.locks.internal.dropin;

import static org.fuellock.locks.internal.waiting.Waiter.NO_COHORT;

import org.fuellock.ghost.Resource.Claim;
import org.fuellock.locks.internal.waiting.CurrentThread;
import org.fuellock.locks.internal.waiting.Outcome;
import org.fuellock.locks.internal.waiting.Parker;
import org.fuellock.locks.internal.waiting.Spinning;
import org.fuellock.locks.internal.waiting.WaitLimit;
import org.fuellock.locks.internal.waiting.WaitQueue;
import org.fuellock.locks.internal.waiting.Waiter;
import org.jspecify.annotations.Nullable;

/** The threads that wait for a {@link Word}. It is made when a lock first has one. */
public final class Contention {
  /*
   * A newcomer backs off on the word, and then joins the queue. Signalled threads are put there.
   * Only the head of the queue competes for the word, and each release wakes it.
   *
   * Cohorts. While threads queue, one cohort at a time is favoured. Its newcomers retry soonest,
   * and its waiters become the head out of turn. Newcomers of other cohorts queue as soon as they
   * see that the lock is kept busy without them. So a saturated lock stays with a few running
   * threads of one cohort, and a lock with time to spare parks nobody for being remote.
   *
   * Starvation. Nothing is ever given to a thread, which may have no carrier to run on. A head that
   * has been passed for long makes a request, and one release answers it by leaving the word on
   * offer. Newcomers queue behind an offer, but take the word after all if it still stands a while
   * later. A head that cannot run makes no further request.
   *
   * No wake-up is lost. The head asks to be woken and then reads the word; a release writes the
   * word and then reads the head and what it asked. All these accesses are volatile. A head that
   * leaves with the word wakes the next one by its release, and one that gives up wakes it at once.
   * The times below decide who goes first, never whether anybody does.
   */

  /** How long a head lets newcomers pass, and how long a cohort is favoured at least. */
  private static final long TURN_NANOS = 500_000;

  /** How long a newcomer respects an offer. A head that has a core needs far less. */
  static final long OFFER_NANOS = 2_000_000;

  /**
   * No newcomer spins once the head has waited this long. Spinners keep the cores from the queue,
   * and keep all threads runnable, so that one that is preempted in lock() waits for all their
   * slices.
   */
  static final long LONG_WAIT_NANOS = 5_000_000;

  /** How many heads in a row may be chosen for their cohort, ahead of earlier arrivals. */
  private static final int MAX_PASSES = 32;

  private final Word word;
  private final boolean fair;
  private final WaitQueue queue = new WaitQueue();

  // Written by the head of the queue.
  private volatile int favouredCohort = NO_COHORT;
  private volatile long favouredSinceNanos;
  private volatile boolean offerRequested;

  public Contention(Word word, boolean fair) {
    this.word = word;
    this.fair = fair;
  }

  public WaitQueue queue() {
    return queue;
  }

  /** Tells a holder that is about to release whether to leave the word on offer. */
  public boolean takeUpRequest() {
    if (!offerRequested) {
      return false;
    }
    offerRequested = false;
    return true;
  }

  /** Waits for the word, which the caller has just failed to take. */
  public Outcome acquire(WaitLimit limit, Claim claim) {
    if (fair) {
      return throughQueue(NO_COHORT, /* passing= */ false, limit, claim);
    }
    Waiter head = queue.head();
    int cohort = head == null ? NO_COHORT : currentCohort(/* afterPark= */ false);
    if (spinPast(head, cohort, limit)) {
      return Outcome.SUCCEEDED;
    }
    if (head == null) {
      cohort = currentCohort(/* afterPark= */ false);
    }
    return throughQueue(cohort, /* passing= */ word.isOffered(), limit, claim);
  }

  /** Waits for the word from the place that a signal gave the caller, which then leaves it. */
  public Outcome reacquire(Waiter place, Claim claim) {
    try (Parker parker = new Parker(place, word.lock(), WaitLimit.UNLIMITED)) {
      return parker.outcome(await(place, parker, claim));
    }
  }

  private boolean spinPast(@Nullable Waiter head, int cohort, WaitLimit limit) {
    if (!Spinning.USEFUL || (head != null && head.queuedNanos() >= LONG_WAIT_NANOS)) {
      return word.tryTake();
    }
    if (head == null) {
      return Backoff.retryFirst(word, /* isHead= */ false, limit);
    }
    int favoured = favouredCohort;
    boolean remote = cohort != favoured && cohort != NO_COHORT && favoured != NO_COHORT;
    return remote ? Backoff.retryRemote(word, limit) : Backoff.retryFavoured(word, limit);
  }

  /**
   * A virtual thread has none. It may have no carrier, so it must not be put before threads that
   * could run, and finding its CPU could cost each one a file read.
   */
  private int currentCohort(boolean afterPark) {
    return CurrentThread.isVirtual() ? NO_COHORT : word.currentCohort(afterPark);
  }

  private Outcome throughQueue(int cohort, boolean passing, WaitLimit limit, Claim claim) {
    Waiter waiter = new Waiter(cohort);
    try (Parker parker = new Parker(waiter, word.lock(), limit)) {
      try {
        queue.add(waiter);
        return parker.outcome(
            (passing && outwaitOffer(waiter, parker)) || await(waiter, parker, claim));
      } finally {
        queue.leave(waiter);
      }
    }
  }

  /** Returns true with the word, and false if the waiter is to queue like any other or give up. */
  private boolean outwaitOffer(Waiter waiter, Parker parker) {
    while (queue.head() != waiter) {
      long leftNanos = OFFER_NANOS - waiter.queuedNanos();
      if (leftNanos <= 0) {
        return word.tryTakeEvenIfOffered() && queue.remove(waiter);
      }
      if (!parker.pause(leftNanos)) {
        break;
      }
    }
    return false;
  }

  /** Returns true with the word and out of the queue, or false if the waiter is to give up. */
  private boolean await(Waiter waiter, Parker parker, Claim claim) {
    while (queue.head() != waiter) {
      claim.watch();
      if (!parker.pause()) {
        return false;
      }
    }
    if (parker.isInterrupted()) {
      return false;
    }
    // Searched for now, while it delays no holder.
    Waiter successor = fair ? null : queue.firstOfCohort(favour(waiter, parker), MAX_PASSES);
    try {
      return compete(waiter, parker, claim) && queue.remove(waiter, successor);
    } finally {
      if (offerRequested) {
        offerRequested = false;
      }
    }
  }

  /** Makes the head's cohort the favoured one if the last has had its turn, and returns that. */
  private int favour(Waiter head, Parker parker) {
    int cohort = currentCohort(parker.hasParked() || head.cohort() == NO_COHORT);
    if (cohort != NO_COHORT && cohort != favouredCohort) {
      long now = System.nanoTime();
      if (favouredCohort == NO_COHORT || now - favouredSinceNanos >= TURN_NANOS) {
        favouredSinceNanos = now;
        favouredCohort = cohort;
      }
    }
    return favouredCohort;
  }

  private boolean compete(Waiter head, Parker parker, Claim claim) {
    long start = System.nanoTime();
    while (!word.tryTakeEvenIfOffered()
        && !Backoff.retryFirst(word, /* isHead= */ true, parker.limit())) {
      head.askToBeWoken();
      do {
        if (word.tryTakeEvenIfOffered()) {
          return true;
        }
        if (!fair && System.nanoTime() - start >= TURN_NANOS) {
          offerRequested = true;
        }
        claim.watch();
        if (!parker.sleep()) {
          return false;
        }
      } while (head.isAsleep());
    }
    return true;
  }
}
