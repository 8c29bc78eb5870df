package org.fuellock.locks.internal.waiting;

import org.jspecify.annotations.Nullable;

/** A waiter of a ticket lock. Numbers may wrap, so they are compared by subtraction. */
public final class Ticket extends Waiter {
  /** Numbers are even, which leaves the lock a bit beside the number that it serves. */
  public static final long STEP = 2;

  public long number;
  public boolean drawn;

  /** Whether its thread has put it in a slot of the {@link SleepingTickets}. */
  boolean hasHadSlot;

  /** Whether it is among the {@link DistantTickets}, or on its way there. */
  volatile boolean distant;

  /** Whether it is linked into their list. Guarded by that list. */
  boolean linked;

  /** Once it is among the {@link AbandonedTickets}, it stands for the numbers up to this one. */
  long end;

  boolean abandoned;

  static @Nullable Ticket of(@Nullable Waiter waiter) {
    return (Ticket) waiter;
  }

  /** Returns the ticket that this one is to follow in a sorted list, searching from the end. */
  @Nullable Ticket predecessorIn(WaiterList list) {
    Ticket earlier = of(list.last);
    while (earlier != null && earlier.number - number > 0) {
      earlier = of(earlier.ahead);
    }
    return earlier;
  }
}
