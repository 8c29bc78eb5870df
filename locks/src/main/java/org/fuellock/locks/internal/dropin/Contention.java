package org.fuellock.locks.internal.dropin;

import java.util.function.IntSupplier;
import org.fuellock.ghost.Resource.Claim;
import org.fuellock.locks.internal.waiting.Line;
import org.fuellock.locks.internal.waiting.Parker;
import org.fuellock.locks.internal.waiting.Patience;
import org.fuellock.locks.internal.waiting.Waiter;

/** The threads that wait for a {@link Word}. It is made when a lock first has one. */
public final class Contention {
  /*
   * A newcomer backs off on the word, and then joins the queue. Signalled threads are put there.
   * Only the head of the queue competes for the word, and each release wakes it.
   *
   * Nothing is ever given to a thread, which may have no carrier to run on. A head that has been
   * passed for long makes a request, and one release answers it by leaving the word on offer.
   * Newcomers queue behind an offer, but take the word after all if it still stands a while later.
   * A head that cannot run makes no further request.
   *
   * No wake-up is lost. A head that leaves with the word wakes the next one by its release, and one
   * that gives up wakes it at once; both follow Waiter's handshake. A release does not, since it
   * has no fence: it can miss a head that has just asked to be woken and still reads the word as
   * held. That release made its store before the head asked. So the head sleeps with a timeout
   * until it has found the word held PASSED_NANOS after asking, by when that store has arrived
   * on the assumptions that LockWord lists. If they failed, it would sleep until the next release.
   */

  /** How long a head lets newcomers pass, and how long a release's store is given to arrive. */
  private static final long PASSED_NANOS = 500_000;

  /** How long a newcomer respects an offer. A head that has a core needs far less. */
  static final long OFFER_NANOS = 2_000_000;

  /**
   * Nobody spins once the head has waited this long. Spinners keep the cores from the queue, and
   * keep all threads runnable, so that one that is preempted in lock() waits for all their slices.
   */
  private static final long LONG_WAIT_NANOS = 5_000_000;

  /** How many heads in a row may be chosen for their cohort, ahead of earlier arrivals. */
  private static final int MAX_PASSES = 8;

  private final Word word;
  private final boolean fair;
  private final IntSupplier currentCohort;
  private final Line queue = new Line();

  /** The cohort that last came through the queue. Only its threads may spin past the queue. */
  private volatile int favouredCohort;

  /** The head's request for an offer. */
  private volatile boolean requested;

  public Contention(Word word, boolean fair, IntSupplier currentCohort) {
    this.word = word;
    this.fair = fair;
    this.currentCohort = currentCohort;
  }

  public Line queue() {
    return queue;
  }

  /** Tells a holder that is about to release whether to leave the word on offer. */
  public boolean takeUpRequest() {
    if (!requested) {
      return false;
    }
    requested = false;
    return true;
  }

  /** Waits for the word, which the caller has just failed to take. */
  public boolean acquire(Patience patience, Claim claim) {
    if (fair) {
      return throughQueue(new Arrival(Waiter.NO_COHORT), /* passing= */ false, patience, claim);
    }
    if (maySpin() ? Backoff.tryTake(word, /* isHead= */ false) : word.tryTake()) {
      return true;
    }
    int cohort = currentCohort.getAsInt();
    if (!throughQueue(new Arrival(cohort), /* passing= */ !word.isHeld(), patience, claim)) {
      return false;
    }
    favouredCohort = cohort;
    return true;
  }

  /** Waits for the word from the place that a signal gave the caller, which then leaves it. */
  public void reacquire(Waiter place, Claim claim) {
    try (Parker parker = new Parker(place, word.lock(), Patience.UNLIMITED)) {
      await(place, parker, claim);
      queue.remove(place);
    }
  }

  private boolean maySpin() {
    Waiter head = queue.head();
    if (head instanceof Arrival first && System.nanoTime() - first.atNanos >= LONG_WAIT_NANOS) {
      return false;
    }
    return head == null || currentCohort.getAsInt() == favouredCohort;
  }

  private boolean throughQueue(Arrival waiter, boolean passing, Patience patience, Claim claim) {
    boolean acquired = false;
    try (Parker parker = new Parker(waiter, word.lock(), patience)) {
      queue.add(waiter);
      acquired = (passing && outwaitOffer(waiter, parker)) || await(waiter, parker, claim);
      return acquired;
    } finally {
      if (acquired) {
        queue.remove(waiter, MAX_PASSES);
      } else {
        queue.leave(waiter);
      }
    }
  }

  private boolean outwaitOffer(Arrival waiter, Parker parker) {
    while (queue.head() != waiter) {
      long leftNanos = waiter.atNanos + OFFER_NANOS - System.nanoTime();
      if (leftNanos <= 0) {
        return word.tryTakeEvenIfOffered();
      }
      if (!parker.pause(leftNanos)) {
        break;
      }
    }
    return false;
  }

  private boolean await(Waiter waiter, Parker parker, Claim claim) {
    while (queue.head() != waiter) {
      claim.watch();
      if (!parker.pause()) {
        return false;
      }
    }
    try {
      return compete(waiter, parker, claim);
    } finally {
      if (requested) {
        requested = false;
      }
    }
  }

  private boolean compete(Waiter head, Parker parker, Claim claim) {
    long start = System.nanoTime();
    while (!Backoff.tryTake(word, /* isHead= */ true)) {
      head.askToBeWoken();
      long asked = System.nanoTime();
      do {
        long now = System.nanoTime();
        if (word.tryTakeEvenIfOffered()) {
          return true;
        }
        if (!fair && now - start >= PASSED_NANOS) {
          requested = true;
        }
        claim.watch();
        long unsureNanos = asked + PASSED_NANOS - now;
        if (!parker.sleep(unsureNanos > 0 ? unsureNanos : Long.MAX_VALUE)) {
          return false;
        }
      } while (head.isAsleep());
    }
    return true;
  }

  private static final class Arrival extends Waiter {
    final long atNanos = System.nanoTime();

    Arrival(int cohort) {
      super(cohort);
    }
  }
}
