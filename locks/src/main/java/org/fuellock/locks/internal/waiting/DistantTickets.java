package org.fuellock.locks.internal.waiting;

import java.util.Queue;
import org.jctools.queues.atomic.unpadded.MpscLinkedAtomicUnpaddedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Any number of parked tickets, sorted by number. A waiter enters through an inbox, which takes no
 * lock and whose one consumer is the holder of the list's guard. Only entering allocates.
 */
final class DistantTickets extends WaiterList {
  private final Queue<Ticket> inbox = new MpscLinkedAtomicUnpaddedQueue<>();

  void add(Ticket ticket) {
    ticket.distant = true;
    inbox.add(ticket);
  }

  void remove(Ticket ticket) {
    takeGuard();
    try {
      emptyInbox();
      drop(ticket);
    } finally {
      guarded = false;
    }
  }

  /** Removes and returns the first ticket, unless its number is beyond {@code furthest}. */
  @Nullable Ticket pollUpTo(long furthest) {
    // In this order, since a ticket that has left the inbox is with the guard's holder or linked.
    if (inbox.isEmpty() && !guarded && last == null) {
      return null;
    }
    takeGuard();
    try {
      emptyInbox();
      Ticket ticket = Ticket.of(first);
      if (ticket == null || ticket.number - furthest > 0) {
        return null;
      }
      drop(ticket);
      return ticket;
    } finally {
      guarded = false;
    }
  }

  private void emptyInbox() {
    // This spins if a producer is between two stores. relaxedPoll would not, but would miss the
    // tickets behind that one.
    for (Ticket ticket = inbox.poll(); ticket != null; ticket = inbox.poll()) {
      insertBehind(ticket.predecessorIn(this), ticket);
      ticket.linked = true;
    }
  }

  private void drop(Ticket ticket) {
    if (ticket.linked) {
      unlink(ticket);
      ticket.linked = false;
    }
    ticket.distant = false;
  }
}
