package org.fuellock.locks;

import java.util.Queue;
import org.jctools.queues.atomic.unpadded.MpscLinkedAtomicUnpaddedQueue;
import org.jspecify.annotations.Nullable;

/**
 * What a ticket lock needs once its waiters may park or give up: whom to wake for a number, and
 * which numbers to skip.
 *
 * <p>Waiters {@linkplain #register register} without locking. The list needs this object's monitor,
 * whose holder is the inbox's one consumer and files arrivals in a list sorted by number. Adjacent
 * abandoned tickets merge into one entry, so the list is at most about twice as long as there are
 * waiters, and a release skips any number of them in one step. Only registering allocates. Numbers
 * may wrap, so they are compared by subtraction.
 */
final class WaitingRoom {
  /** A waiter's number or, once abandoned, the range of numbers from it up to {@link #end}. */
  static final class Ticket extends Waiter {
    long number;
    boolean drawn;
    private long end;
    private boolean filed;
    private boolean abandoned;
    private @Nullable Ticket earlier;
    private @Nullable Ticket later;
  }

  /** Yielding among more waiters than this is slower than parking them. */
  private static final int MOST_SPINNERS = 8;

  /** Enough to keep the cores from going idle, which is what makes a wake-up slow. */
  private static final int WOKEN_EARLY = 4;

  private final Waker waker;
  private final Queue<Ticket> inbox = new MpscLinkedAtomicUnpaddedQueue<>();
  private @Nullable Ticket first;
  private @Nullable Ticket last;

  WaitingRoom(Waker waker) {
    this.waker = waker;
  }

  /** Spinning is for a lock that changes hands quickly, not one whose wake-ups are put off. */
  void advise(Parker parker, long ticketsAhead) {
    if (waker == Waker.AT_ONCE && ticketsAhead <= 1) {
      parker.keepCore();
    }
    if (ticketsAhead <= MOST_SPINNERS && waitersYield()) {
      parker.stayAwake();
    }
  }

  private boolean waitersYield() {
    return waker == Waker.AT_ONCE && Spinning.yieldingIsCheap();
  }

  void register(Ticket ticket) {
    inbox.add(ticket);
  }

  /** Returns the first number from {@code number} on that has not been abandoned. */
  long skipAbandoned(long number) {
    Ticket entry = first;
    while (entry != null && entry.number - number < 0) {
      entry = entry.later;
    }
    return entry != null && entry.abandoned && entry.number == number ? entry.end : number;
  }

  /**
   * Wakes the waiter with {@code number}, which the lock is already serving, and forgets all up to
   * it. A waiter that is not found has yet to register, and will read the lock's counter after
   * that. Waking takes longer than several short holds, so the next few waiters are woken early.
   */
  void call(long number) {
    Ticket served = null;
    Ticket sleeper;
    synchronized (this) {
      fileArrivals();
      while (first != null && first.number - number <= 0) {
        served = first.number == number ? first : null;
        unlink(first);
      }
      sleeper = sleeperSoonAfter(number);
    }
    if (served != null) {
      waker.wake(served);
    }
    for (int i = 0; i < WOKEN_EARLY && sleeper != null && waitersYield(); i++) {
      sleeper.wake();
      sleeper = sleeperSoonAfter(number);
    }
  }

  private synchronized @Nullable Ticket sleeperSoonAfter(long number) {
    for (Ticket t = first; t != null && t.number - number <= WOKEN_EARLY; t = t.later) {
      if (t.asleep && !t.abandoned) {
        return t;
      }
    }
    return null;
  }

  boolean isAbandoned(Ticket ticket) {
    return ticket.abandoned;
  }

  void abandon(Ticket ticket) {
    fileArrivals();
    if (!ticket.filed) {
      file(ticket); // Registering ran out of memory.
    }
    ticket.abandoned = true;
    ticket.end = ticket.number + 1;
    absorbNext(ticket);
    if (ticket.earlier != null && ticket.earlier.abandoned) {
      absorbNext(ticket.earlier);
    }
  }

  private void absorbNext(Ticket range) {
    Ticket next = range.later;
    if (next != null && next.abandoned && next.number == range.end) {
      range.end = next.end;
      unlink(next);
    }
  }

  private void fileArrivals() {
    // This spins if a producer is between two stores. relaxedPoll would not, but would miss the
    // finished registrations behind that one.
    for (Ticket ticket = inbox.poll(); ticket != null; ticket = inbox.poll()) {
      file(ticket);
    }
  }

  /** Arrivals are nearly in order, so the search starts at the end. */
  private void file(Ticket ticket) {
    Ticket earlier = last;
    while (earlier != null && earlier.number - ticket.number > 0) {
      earlier = earlier.earlier;
    }
    link(ticket, earlier == null ? first : earlier.later);
    link(earlier, ticket);
    ticket.filed = true;
  }

  private void unlink(Ticket ticket) {
    link(ticket.earlier, ticket.later);
    ticket.earlier = null;
    ticket.later = null;
  }

  /** Makes the two neighbours; null stands for an end of the list. */
  private void link(@Nullable Ticket earlier, @Nullable Ticket later) {
    if (earlier == null) {
      first = later;
    } else {
      earlier.later = later;
    }
    if (later == null) {
      last = earlier;
    } else {
      later.earlier = earlier;
    }
  }
}
