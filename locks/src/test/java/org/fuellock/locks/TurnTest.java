package org.fuellock.locks;

import static org.fuellock.locks.Turn.LONGEST_NANOS;
import static org.fuellock.locks.Turn.SHORTEST_NANOS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TurnTest {
  /** {@link System#nanoTime} may start anywhere, so these turns run across its overflow. */
  private long now = Long.MAX_VALUE - SHORTEST_NANOS / 2;

  private final Turn turn = new Turn(now);

  @Test
  void firstWaiterBreaksInAtOnce() {
    assertFalse(turn.isRunning(now));
    assertEquals(0, waitAndBreakIn());
  }

  @Test
  void turnRunsOut() {
    waitAndBreakIn();
    assertTrue(turn.isRunning(now));
    assertTrue(turn.isRunning(now + SHORTEST_NANOS - 1));
    assertFalse(turn.isRunning(now + SHORTEST_NANOS));
  }

  @Test
  void rivalsGetLongerTurnsUpToTheLongest() {
    List<Long> waits = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      waits.add(waitAndBreakIn());
    }
    assertEquals(List.of(0L, 1_000L, 3_000L, 9_000L, 16_000L, 16_000L), waits);
    assertFalse(turn.isRunning(now + LONGEST_NANOS));
  }

  @Test
  void unusedTurnKeepsNobodyWaitingAndStartsTheGrowthAgain() {
    turn.begin(now - LONGEST_NANOS, now);
    turn.end(now);
    assertEquals(0, waitAndBreakIn());
    assertEquals(SHORTEST_NANOS, waitAndBreakIn());
  }

  @Test
  void waiterHoldsOffNoLongerBecauseOthersBreakInFirst() {
    long askedAt = now;
    now += LONGEST_NANOS - 100;
    turn.begin(askedAt, now);
    assertEquals(100, turn.remainingNanos(askedAt, now));
    assertEquals(LONGEST_NANOS, turn.remainingNanos(now, now));
  }

  private long waitAndBreakIn() {
    long askedAt = now;
    now += Math.max(0, turn.remainingNanos(askedAt, now));
    turn.begin(askedAt, now);
    return now - askedAt;
  }
}
