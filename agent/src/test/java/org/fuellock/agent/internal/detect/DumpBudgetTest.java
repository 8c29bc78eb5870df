package org.fuellock.agent.internal.detect;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How often a program that always has a long wait is dumped, on a made-up clock. */
class DumpBudgetTest {
  private static final long MILLI = 1_000_000;
  private static final long SECOND = 1000 * MILLI;

  private final DumpBudget budget = new DumpBudget(0);

  @ParameterizedTest
  @ValueSource(longs = {20, 700, 9000})
  void afterTheFirstTheyNeverExceedTwoPercent(long costMillis) {
    long spent = 0;
    for (long now = 3 * SECOND; now < 7200 * SECOND; now += SECOND) {
      if (budget.allowsRoutine(now)) {
        budget.charge(now, 0, now + costMillis * MILLI);
        assertTrue(spent == 0 || spent + costMillis * MILLI <= now / 50, "at " + now);
        spent += costMillis * MILLI;
      }
    }
    assertTrue(spent > 5 * costMillis * MILLI);
  }

  @Test
  void theGapsDouble() {
    List<Long> seconds = new ArrayList<>();
    for (long now = 3 * SECOND; now < 100 * SECOND; now += SECOND) {
      if (budget.allowsRoutine(now)) {
        budget.charge(now, 0, now);
        seconds.add(now / SECOND);
      }
    }
    assertEquals(List.of(3L, 7L, 15L, 31L, 63L), seconds);
  }

  @Test
  void aSlowTestThatPassesLeavesADumpForTheNext() {
    budget.charge(3 * SECOND, 700 * MILLI, 5 * SECOND);

    assertFalse(budget.allowsRepeat(7 * SECOND));
    assertTrue(budget.allowsUrgent(12 * SECOND));
    assertTrue(budget.allowsRepeat(70 * SECOND));
  }

  @Test
  void aTestIsNotKeptWaitingByAnEarlierHangOrASmallDump() {
    budget.charge(3 * SECOND, 2 * SECOND, 8 * SECOND);
    assertFalse(budget.allowsUrgent(12 * SECOND));

    budget.refund();
    budget.charge(12 * SECOND, SECOND, 15 * SECOND);
    assertTrue(budget.allowsUrgent(16 * SECOND));
    assertFalse(budget.allowsRoutine(40 * SECOND));
  }
}
