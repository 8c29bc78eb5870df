package org.fuellock.locks.internal.waiting;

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
public final class WaitingRoom extends Chain {
  /** A waiter's number or, once abandoned, the range of numbers from it up to {@link #end}. */
  public static final class Ticket extends Waiter {
    public long number;
    public boolean drawn;
    private long end;
    private boolean filed;
    private boolean abandoned;
  }

  /** Yielding among more waiters than this is slower than parking them. */
  private static final int MOST_SPINNERS = 16;

  private final Queue<Ticket> inbox = new MpscLinkedAtomicUnpaddedQueue<>();

  public void advise(Parker parker, long ticketsAhead) {
    if (ticketsAhead <= 1) {
      parker.keepCore();
    }
    if (ticketsAhead <= MOST_SPINNERS && Spinning.yieldingIsCheap()) {
      parker.stayAwake();
    }
  }

  public void register(Ticket ticket) {
    inbox.add(ticket);
  }

  /** Returns the first number from {@code number} on that has not been abandoned. */
  public long skipAbandoned(long number) {
    Ticket entry = ticket(first);
    while (entry != null && entry.number - number < 0) {
      entry = ticket(entry.behind);
    }
    return entry != null && entry.abandoned && entry.number == number ? entry.end : number;
  }

  /**
   * Wakes the waiter with {@code number}, which the lock is already serving, and forgets all up to
   * it. A waiter that is not found has yet to register, and will read the lock's counter after
   * that.
   */
  public void call(long number) {
    Ticket served = null;
    synchronized (this) {
      fileArrivals();
      for (Ticket t = ticket(first); t != null && t.number - number <= 0; t = ticket(first)) {
        served = t.number == number ? t : null;
        unlink(t);
      }
    }
    if (served != null) {
      served.wake();
    }
  }

  public boolean isAbandoned(Ticket ticket) {
    return ticket.abandoned;
  }

  public void abandon(Ticket ticket) {
    fileArrivals();
    if (!ticket.filed) {
      file(ticket); // Registering ran out of memory.
    }
    ticket.abandoned = true;
    ticket.end = ticket.number + 1;
    absorbNext(ticket);
    if (ticket.ahead instanceof Ticket earlier && earlier.abandoned) {
      absorbNext(earlier);
    }
  }

  private void absorbNext(Ticket range) {
    Ticket next = ticket(range.behind);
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
    Ticket earlier = ticket(last);
    while (earlier != null && earlier.number - ticket.number > 0) {
      earlier = ticket(earlier.ahead);
    }
    insertBehind(earlier, ticket);
    ticket.filed = true;
  }

  private static @Nullable Ticket ticket(@Nullable Waiter waiter) {
    return (Ticket) waiter;
  }
}
