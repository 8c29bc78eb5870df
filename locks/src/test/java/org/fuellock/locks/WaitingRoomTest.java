package org.fuellock.locks;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import org.fuellock.locks.WaitingRoom.Ticket;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A checked waiter wakes by itself, so whole locks would not show a wake-up that went astray. */
class WaitingRoomTest {
  private final List<Waiter> woken = new ArrayList<>();
  private final WaitingRoom room = new WaitingRoom(woken::add);

  @ParameterizedTest
  @ValueSource(longs = {0, -2, Long.MAX_VALUE - 1})
  void eachCallWakesItsOwnTicketWhateverTheOrderOfArrival(long base) {
    Ticket third = register(base + 2);
    Ticket first = register(base);
    Ticket second = register(base + 1);
    room.call(base);
    assertEquals(List.of(first), woken);
    room.call(base + 1);
    room.call(base + 2);
    assertEquals(List.of(first, second, third), woken);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -2, Long.MAX_VALUE - 1})
  void aTicketThatRegistersAfterItsCallIsForgotten(long base) {
    room.call(base);
    register(base);
    room.call(base + 1);
    assertEquals(List.of(), woken);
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
    room.register(ticket);
    return ticket;
  }

  private static Ticket ticket(long number) {
    Ticket ticket = new Ticket();
    ticket.number = number;
    return ticket;
  }
}
