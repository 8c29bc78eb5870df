package org.fuellock.ghost.internal.waits;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.fuellock.ghost.internal.report.Findings.BlockedWait;
import org.fuellock.ghost.internal.report.Findings.OpenObligation;
import org.junit.jupiter.api.Test;

/** Cycles of waits, on threads that are only data. */
class WaitNodeTest {
  private final Stub first = new Stub();
  private final Stub second = new Stub();
  private final Stub third = new Stub();

  @Test
  void aCycleStartsAtTheExaminedThread() {
    first.target = second;
    second.target = third;
    assertNull(first.examine());

    third.target = first;
    assertEquals(
        List.of(second, third, first),
        second.examine().waits().stream().map(ObservedWait::waiter).toList());
  }

  @Test
  void waitingForAThreadOnACycleIsNotBeingOnIt() {
    first.target = second;
    second.target = first;
    third.target = first;

    assertNull(third.examine());
    assertNotNull(first.examine());
  }

  @Test
  void aWaitThatIsOverWhenReadAgainBreaksTheCycle() {
    first.target = second;
    second.target = first;
    second.over = true;

    assertNull(first.examine());
    assertFalse(first.hasUnconfirmedCycle());
  }

  @Test
  void anInexactWaitCountsAfterTwoMoreTurns() {
    first.target = second;
    second.target = first;
    second.exact = false;
    assertNull(first.examine());
    assertTrue(first.hasUnconfirmedCycle());

    second.turns = 1;
    assertNull(first.examine());
    second.turns = 2;
    assertNotNull(first.examine());
  }

  private static final class Stub extends WaitNode {
    private Stub target;
    private boolean exact = true;
    private boolean over;
    private long turns;

    @Override
    protected ObservedWait look(WaitNode examined) {
      return target == null ? null : new Seen(this, target, exact, turns, over);
    }
  }

  private record Seen(WaitNode waiter, WaitNode target, boolean isExact, long turns, boolean isOver)
      implements ObservedWait {
    @Override
    public boolean isSameAs(ObservedWait other) {
      return waiter.equals(other.waiter()) && target.equals(other.target());
    }

    @Override
    public OpenObligation awaited() {
      return null;
    }

    @Override
    public BlockedWait finding() {
      throw new UnsupportedOperationException();
    }
  }
}
