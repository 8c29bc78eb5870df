package org.fuellock.locks.internal.waiting;

/**
 * The numbers that a ticket lock must skip, because their threads gave up. Adjacent ones merge into
 * a range, so there is at most one entry more than there are live waiters, and a release skips any
 * number of them in one step. Nothing here allocates. Callers hold this object's monitor.
 */
public final class AbandonedTickets extends WaiterList {
  public boolean contains(Ticket ticket) {
    return ticket.abandoned;
  }

  /** The ticket must be in no other list. */
  public void add(Ticket ticket) {
    Ticket earlier = ticket.predecessorIn(this);
    insertBehind(earlier, ticket);
    ticket.abandoned = true;
    ticket.end = ticket.number + Ticket.STEP;
    absorbNext(ticket);
    if (earlier != null) {
      absorbNext(earlier);
    }
  }

  /** Returns the first live number after the one being served. */
  public long successorOf(long serving) {
    Ticket range = Ticket.of(first);
    long following = serving + Ticket.STEP;
    return range != null && range.number == following ? range.end : following;
  }

  /** Forgets the range that ends at {@code successor}, and returns whether others remain. */
  public boolean skipTo(long successor) {
    Ticket range = Ticket.of(first);
    if (range != null && range.end == successor) {
      unlink(range);
    }
    return first != null;
  }

  private void absorbNext(Ticket range) {
    Ticket next = Ticket.of(range.behind);
    if (next != null && next.number == range.end) {
      range.end = next.end;
      unlink(next);
    }
  }
}
