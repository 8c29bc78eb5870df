package org.fuellock.locks.internal.waiting;

import static org.fuellock.locks.internal.waiting.Ticket.STEP;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AbandonedTicketsTest {
  private final AbandonedTickets abandoned = new AbandonedTickets();

  @ParameterizedTest
  @ValueSource(longs = {0, -4, Long.MAX_VALUE - 3})
  void neighboursAreSkippedInOneStepWhateverTheirOrder(long serving) {
    abandon(serving + 5 * STEP);
    abandon(serving + 3 * STEP);
    assertEquals(serving + STEP, abandoned.successorOf(serving));
    abandon(serving + STEP);
    assertEquals(serving + 2 * STEP, abandoned.successorOf(serving));
    abandon(serving + 2 * STEP);
    assertEquals(serving + 4 * STEP, abandoned.successorOf(serving));

    assertTrue(abandoned.skipTo(serving + 4 * STEP));
    assertEquals(serving + 6 * STEP, abandoned.successorOf(serving + 4 * STEP));
    assertFalse(abandoned.skipTo(serving + 6 * STEP));
  }

  private void abandon(long number) {
    Ticket ticket = new Ticket();
    ticket.number = number;
    abandoned.add(ticket);
    assertTrue(abandoned.contains(ticket));
  }
}
