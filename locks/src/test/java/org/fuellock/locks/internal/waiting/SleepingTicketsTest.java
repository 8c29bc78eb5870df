package org.fuellock.locks.internal.waiting;

import static org.fuellock.locks.internal.waiting.SleepingTickets.SLOTS;
import static org.fuellock.locks.internal.waiting.Ticket.STEP;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.fuellock.testing.ChildJvm;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A checked waiter wakes by itself, so whole locks would not show a wake-up that went astray. */
class SleepingTicketsTest {
  /** It has no cores, so it wakes nobody ahead of their turn. */
  private final SleepingTickets sleepers = new SleepingTickets(Integer.MAX_VALUE);

  @ParameterizedTest
  @ValueSource(longs = {0, -4, Long.MAX_VALUE - 3})
  void eachReleaseWakesItsOwnTicketWhateverTheOrderOfArrival(long base) {
    for (int distance : new int[] {1, SLOTS}) {
      Ticket third = sleep(sleepers, base + 2 * STEP, distance + 2);
      Ticket first = sleep(sleepers, base, distance);
      Ticket second = sleep(sleepers, base + STEP, distance + 1);
      sleepers.wake(base);
      assertFalse(first.isAsleep());
      assertTrue(second.isAsleep());
      sleepers.wake(base + STEP);
      assertFalse(second.isAsleep());
      assertTrue(third.isAsleep());
      sleepers.wake(base + 2 * STEP);
      assertFalse(third.isAsleep());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRemovedTicketIsNotWokenAndHidesNoOther(boolean distant) {
    int distance = distant ? SLOTS : 1;
    Ticket gone = sleep(sleepers, 0, distance);
    Ticket next = sleep(sleepers, STEP, distance + 1);
    sleepers.remove(gone);
    sleepers.wake(0);
    sleepers.wake(STEP);
    assertTrue(gone.isAsleep());
    assertFalse(next.isAsleep());
  }

  /**
   * The output is how many are awake, the served one included, after each of the first releases.
   */
  @ParameterizedTest
  @CsvSource({
    "64, 1, 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 17 17",
    "64, 16, 2 3 4 5 5 5 5 5 5 5 5 5 5 5 5 5 5 5",
    "2, 1, 2 3 3 3 3 3 3 3 3 3 3 3 3 3 3 3 3 3",
    "2, 8, 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1",
    "1, 1, 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1"
  })
  void afterAStallMoreAreWokenAheadUpToTheLocksShareOfTheCores(
      int cores, String sharers, String awake) throws Exception {
    List<String> options = List.of("-XX:ActiveProcessorCount=" + cores, "-Xint");
    assertEquals(
        awake, ChildJvm.run(options, Stall.class, sharers).assertSucceeded().out().strip());
  }

  static final class Stall {
    private Stall() {}

    public static void main(String[] args) {
      SleepingTickets sleepers = new SleepingTickets(Integer.parseInt(args[0]));
      List<Ticket> tickets =
          IntStream.range(0, 40).mapToObj(i -> sleep(sleepers, i * STEP, i + 1)).toList();
      for (int served = 0; served < 18; served++) {
        sleepers.wake(served * STEP);
        System.out.print(tickets.stream().skip(served).filter(t -> !t.isAsleep()).count() + " ");
      }
    }
  }

  private static Ticket sleep(SleepingTickets sleepers, long number, int ticketsAhead) {
    Ticket ticket = new Ticket();
    ticket.number = number;
    ticket.askToBeWoken();
    sleepers.add(ticket, ticketsAhead);
    return ticket;
  }
}
