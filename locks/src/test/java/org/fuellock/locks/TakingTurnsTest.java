package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.fuellock.ghost.Resource;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.junit.jupiter.api.Test;

/** How {@link CohortContention} uses {@link Turns} and {@link Sidelines}. */
class TakingTurnsTest {
  private final BareWord word = new BareWord();
  private final Resource resource = Resource.reentrant("word", null);
  private final Contention contention =
      new CohortContention(word, Topology.of(1, () -> 0), resource);
  private final Turns turns = contention.turns;

  /** The streak only counts holds. It shows whenever the two threads have a core each. */
  @Test
  void breakingIntoAStreakBeginsATurn() {
    assumeTrue(Spinning.USEFUL);
    AtomicBoolean over = new AtomicBoolean();
    Actor streak =
        Actor.start(
            "streak",
            () -> {
              while (!over.get()) {
                word.inherit();
              }
            });
    try {
      Actor.until(
          () -> {
            acquire(Patience.UNLIMITED);
            word.giveWord();
            return turns.isMine();
          });
    } finally {
      over.set(true);
    }
    streak.join();
    assertTrue(turns.isMine());
  }

  @Test
  void aRetakerTakesOverATurnThatLiesUnused() {
    Actor.start("idle", turns::brokeIn).join();
    acquire(Patience.UNLIMITED);
    assertTrue(turns.isMine());
  }

  @Test
  void aTimedWaiterEndsTheTurnsInsteadOfHavingOne() {
    assumeTrue(Spinning.USEFUL);
    turns.brokeIn();
    acquire(Patience.of(1, DAYS));
    assertFalse(turns.areOn());
  }

  /** Each naps at least once beside the stuck word, and three such naps end the turns. */
  @Test
  void retakersSitOutAndThenDemandTheWord() {
    for (int i = 0; i < 3 && (i == 0 || turns.areOn()); i++) {
      assertEquals("demand", wayIn(() -> acquire(Patience.UNLIMITED)));
    }
    assertFalse(turns.areOn());
  }

  @Test
  void aTimedWaiterDoesNotSitOut() {
    assertEquals("compete", wayIn(() -> acquire(Patience.of(1, DAYS))));
  }

  @Test
  void aThreadBackFromAConditionDoesNotSitOut() {
    assertEquals("compete", wayIn(() -> contention.reacquire(resource.tryClaim())));
  }

  private void acquire(Patience patience) {
    assertTrue(contention.acquire(patience, resource.tryClaim()));
  }

  /**
   * Has a retaker wait for the word, held by the test, and returns the method of {@link Head} that
   * it came to. If turns are still on, the next is then its own.
   */
  private String wayIn(Action waiting) {
    assertTrue(word.grabWord());
    Actor retaker =
        Actor.start(
            "retaker",
            () -> {
              word.inherit();
              turns.seeStreak();
              waiting.run();
              assertEquals(turns.areOn(), turns.isMine());
              word.giveWord();
            });
    Actor.until(() -> entryToHead(retaker).isPresent());
    String entry = entryToHead(retaker).orElseThrow();
    word.giveWord();
    retaker.join();
    return entry;
  }

  private static Optional<String> entryToHead(Actor actor) {
    return Arrays.stream(actor.thread().getStackTrace())
        .filter(frame -> frame.getClassName().equals(Head.class.getName()))
        .map(StackTraceElement::getMethodName)
        .reduce((inner, outer) -> outer)
        .filter(method -> !method.equals("<clinit>"));
  }
}
