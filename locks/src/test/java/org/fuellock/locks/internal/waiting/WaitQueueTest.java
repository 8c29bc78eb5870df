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

class WaitQueueTest {
  private static final int NONE = Waiter.NO_COHORT;

  private final WaitQueue queue = new WaitQueue();
  private final List<Waiter> arrivals = new ArrayList<>();

  @Test
  void aHeadIsFollowedByItsCohortUpToTheLimit() {
    arrive(0, 1, 0, 1, 0, 0, 1);
    assertEquals(List.of(0, 2, 4, 1, 3, 6, 5), serveAll(2));
  }

  @Test
  void waitersOfNoCohortAreNeverPassed() {
    arrive(NONE, 0, 1, 0, NONE, NONE, 0);
    assertEquals(List.of(0, 1, 3, 2, 4, 5, 6), serveAll(8));
  }

  @Test
  void theFirstFollowsAChosenHeadThatGivesUp() {
    arrive(0, 1, 0, 0);
    queue.remove(arrivals.get(0), queue.firstOfCohort(0, 8));
    arrivals.get(1).askToBeWoken();
    queue.leave(arrivals.get(2));
    assertSame(arrivals.get(1), queue.head());
    assertFalse(arrivals.get(1).isAsleep());
  }

  @Test
  void aSuccessorThatHasLeftIsNotMadeTheHead() {
    arrive(0, 1, 0);
    Waiter successor = queue.firstOfCohort(0, 8);
    assertSame(arrivals.get(2), successor);
    queue.leave(successor);
    queue.remove(arrivals.get(0), successor);
    assertSame(arrivals.get(1), queue.head());
  }

  @Test
  void aMovedWaiterCanBeRemovedOnlyFromItsNewQueue() {
    arrive(NONE, NONE);
    WaitQueue other = new WaitQueue();
    assertSame(arrivals.get(0), queue.moveHeadTo(other));
    assertFalse(queue.remove(arrivals.get(0)));
    assertTrue(other.remove(arrivals.get(0)));
    assertSame(arrivals.get(1), queue.head());
  }

  @Test
  void readingDoesNotWaitForAWriter() throws Exception {
    arrive(0, 1);
    Field guarded = WaiterList.class.getDeclaredField("guarded");
    guarded.setAccessible(true);
    guarded.setBoolean(queue, true);
    assertEquals(2, queue.count(null));
    assertEquals(0, queue.count(new Thread(() -> {})));
    assertEquals(List.of(Thread.currentThread(), Thread.currentThread()), queue.threads());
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
                queue.add(passer);
                queue.remove(passer);
              }
              done.set(true);
            });
    while (!done.get()) {
      assertEquals(1, queue.count(Thread.currentThread()));
    }
    churn.join();
  }

  private void arrive(int... cohorts) {
    for (int cohort : cohorts) {
      Waiter waiter = new Waiter(cohort);
      arrivals.add(waiter);
      queue.add(waiter);
    }
  }

  private List<Integer> serveAll(int maxPasses) {
    List<Integer> served = new ArrayList<>();
    for (Waiter head = queue.head(); head != null; head = queue.head()) {
      served.add(arrivals.indexOf(head));
      assertTrue(queue.remove(head, queue.firstOfCohort(head.cohort(), maxPasses)));
    }
    return served;
  }
}
