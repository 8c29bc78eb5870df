package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.ghost.Resource.Claim;

/**
 * The one queued waiter that competes for a {@link LockWord}. Newcomers may beat it to the word
 * until it is starving; then the next release grants it the word without ever freeing it.
 *
 * <p>A release has no store-load fence, so it can miss a head that is just arriving or just
 * parking, while that head still reads the word as held. A head therefore never parks without a
 * timeout: a short one at first, when a miss is possible, and then growing. Every later holder has
 * done a compare-and-set, and so sees the head.
 */
final class Head extends Waiter {
  private static final long STARVATION_NANOS = MICROSECONDS.toNanos(500);
  private static final long FIRST_PARK_NANOS = MICROSECONDS.toNanos(100);
  private static final long LONGEST_PARK_NANOS = MILLISECONDS.toNanos(500);

  /** So many acquisitions between two looks mean short holds in quick succession. */
  private static final int MANY_TAKES = 32;

  private static final int WAITING = 0;
  private static final int GRANTED = 1;
  private static final int GONE = 2;
  private static final VarHandle STATE = Handles.of(MethodHandles.lookup(), "state", int.class);

  private final LockWord word;
  private final long starvesAtNanos = System.nanoTime() + STARVATION_NANOS;
  private final int takesOnArrival;

  private volatile boolean starving;

  /** Changes once: a holder's grant and the head's own leaving race, and one of them wins. */
  private volatile int state = WAITING;

  Head(LockWord word) {
    this.word = word;
    this.takesOnArrival = word.takes();
  }

  /** Waits for the word as its head. The caller has made sure that there is no other. */
  static boolean compete(LockWord word, Patience patience, Claim claim) {
    if (word.tryTakeWord()) {
      return true;
    }
    Head head = new Head(word);
    boolean taken;
    try (Parker parker = new Parker(head, word, patience)) {
      word.setHead(head);
      taken = head.await(parker, claim);
    } catch (Throwable t) {
      if (head.leave()) {
        word.giveWord();
      }
      throw t;
    }
    return head.leave() || taken;
  }

  /** Returns whether it took the word itself; it may have been granted it instead. */
  private boolean await(Parker parker, Claim claim) {
    long parkNanos = FIRST_PARK_NANOS;
    int takesSeen = takesOnArrival;
    while (state == WAITING) {
      if (word.tryTakeWord()) {
        return true;
      }
      claim.watch();
      long leftNanos = starving ? Long.MAX_VALUE : starvesAtNanos - System.nanoTime();
      if (leftNanos <= 0) {
        starving = true;
        continue;
      }
      boolean isBusy = !starving && word.takesSince(takesSeen) >= MANY_TAKES;
      takesSeen = word.takes();
      parkNanos = asleep ? Math.min(2 * parkNanos, LONGEST_PARK_NANOS) : FIRST_PARK_NANOS;
      long limitNanos = Math.min(parkNanos, leftNanos);
      // On a busy word, asking to be woken would only cost the very next release a system call.
      if (!(isBusy ? parker.nap(limitNanos) : parker.pause(limitNanos))) {
        break;
      }
    }
    return false;
  }

  /** Stops being the head, and returns whether the word was granted first. */
  private boolean leave() {
    word.setHead(null);
    if (decide(GONE)) {
      return false;
    }
    word.inherit();
    return true;
  }

  /** Called by a holder that is releasing. Returns whether the word is now this head's. */
  boolean offer() {
    if (!(starving || isOverdue()) || !decide(GRANTED)) {
      return false;
    }
    LockSupport.unpark(thread); // Not wake(): it may be napping.
    return true;
  }

  /**
   * A head that is waiting for a core cannot say that it starves. So while holds are few, and
   * therefore long enough to afford it, the holder reads the clock too.
   */
  private boolean isOverdue() {
    return word.takesSince(takesOnArrival) < MANY_TAKES && System.nanoTime() - starvesAtNanos >= 0;
  }

  private boolean decide(int outcome) {
    return STATE.compareAndSet(this, WAITING, outcome);
  }
}
