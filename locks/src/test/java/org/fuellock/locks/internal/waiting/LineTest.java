package org.fuellock.locks.internal.waiting;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.fuellock.testing.Actor;
import org.junit.jupiter.api.Test;

class LineTest {
  private static final int NONE = Waiter.NO_COHORT;

  private final Line line = new Line();
  private final List<Waiter> arrivals = new ArrayList<>();

  @Test
  void aHeadIsFollowedByItsCohortUpToTheLimit() {
    arrive(0, 1, 0, 1, 0, 0, 1);
    assertEquals(List.of(0, 2, 4, 1, 3, 6, 5), serveAll(2));
  }

  @Test
  void waitersOfNoCohortKeepTheirOrder() {
    arrive(NONE, 0, NONE, NONE, 0);
    assertEquals(List.of(0, 1, 4, 2, 3), serveAll(8));
  }

  @Test
  void theFirstFollowsAChosenHeadThatGivesUp() {
    arrive(0, 1, 0, 0);
    line.remove(arrivals.get(0), 8);
    arrivals.get(1).askToBeWoken();
    line.leave(arrivals.get(2));
    assertSame(arrivals.get(1), line.head());
    assertFalse(arrivals.get(1).isAsleep());
  }

  @Test
  void aMovedWaiterCanBeRemovedOnlyFromItsNewLine() {
    arrive(NONE, NONE);
    Line other = new Line();
    assertSame(arrivals.get(0), line.moveHeadTo(other));
    assertFalse(line.remove(arrivals.get(0)));
    assertTrue(other.remove(arrivals.get(0)));
    assertSame(arrivals.get(1), line.head());
  }

  @Test
  void readingDoesNotWaitForAWriter() throws Exception {
    arrive(0, 1);
    Field guarded = Line.class.getDeclaredField("guarded");
    guarded.setAccessible(true);
    guarded.setBoolean(line, true);
    assertEquals(2, line.count(null));
    assertEquals(0, line.count(new Thread(() -> {})));
    assertEquals(List.of(Thread.currentThread(), Thread.currentThread()), line.threads());
  }

  @Test
  void aWaiterThatStaysIsSeenWhileOthersComeAndGo() {
    arrive(0);
    AtomicBoolean done = new AtomicBoolean();
    Actor churn =
        Actor.start(
            "churn",
            () -> {
              for (int i = 0; i < 200_000; i++) {
                Waiter passer = new Waiter();
                line.add(passer);
                line.remove(passer);
              }
              done.set(true);
            });
    while (!done.get()) {
      assertEquals(1, line.count(Thread.currentThread()));
    }
    churn.join();
  }

  private void arrive(int... cohorts) {
    for (int cohort : cohorts) {
      Waiter waiter = new Waiter(cohort);
      arrivals.add(waiter);
      line.add(waiter);
    }
  }

  private List<Integer> serveAll(int maxPasses) {
    List<Integer> served = new ArrayList<>();
    for (Waiter head = line.head(); head != null; head = line.head()) {
      served.add(arrivals.indexOf(head));
      assertTrue(line.remove(head, maxPasses));
    }
    return served;
  }
}
