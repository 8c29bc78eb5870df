package org.fuellock.locks.internal.waiting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.fuellock.locks.internal.waiting.WaitingRoom.Ticket;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A checked waiter wakes by itself, so whole locks would not show a wake-up that went astray. */
class WaitingRoomTest {
  private final WaitingRoom room = new WaitingRoom();

  @ParameterizedTest
  @ValueSource(longs = {0, -2, Long.MAX_VALUE - 1})
  void eachCallWakesItsOwnTicketWhateverTheOrderOfArrival(long base) {
    Ticket third = register(base + 2);
    Ticket first = register(base);
    Ticket second = register(base + 1);
    room.call(base);
    assertFalse(first.isAsleep());
    assertTrue(second.isAsleep());
    room.call(base + 1);
    assertFalse(second.isAsleep());
    assertTrue(third.isAsleep());
    room.call(base + 2);
    assertFalse(third.isAsleep());
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -2, Long.MAX_VALUE - 1})
  void aTicketThatRegistersAfterItsCallIsForgotten(long base) {
    room.call(base);
    Ticket late = register(base);
    room.call(base + 1);
    assertTrue(late.isAsleep());
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -2, Long.MAX_VALUE - 1})
  void aTicketThatCouldNotRegisterIsSkippedLikeTheRest(long base) {
    room.abandon(register(base));
    room.abandon(register(base + 2));
    assertEquals(base + 1, room.skipAbandoned(base));
    room.abandon(ticket(base + 1));
    assertEquals(base + 3, room.skipAbandoned(base));
  }

  private Ticket register(long number) {
    Ticket ticket = ticket(number);
    ticket.askToBeWoken();
    room.register(ticket);
    return ticket;
  }

  private static Ticket ticket(long number) {
    Ticket ticket = new Ticket();
    ticket.number = number;
    return ticket;
  }
}
