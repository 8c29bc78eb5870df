package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How long a retaker sits out. Turns end at the third nap with no streak, which counts naps. */
class SidelinesTest {
  private final LockWord word = new BareWord();
  private final Turns turns = new Turns(word);
  private final Sidelines sidelines = new Sidelines(word, turns);

  @BeforeEach
  void startTurns() {
    assertTrue(word.grabWord());
    turns.seeStreak();
  }

  @Test
  void aWordThatLiesFreeEndsTheTurns() {
    word.giveWord();
    sitOutThrice(Patience.UNLIMITED);
    assertFalse(turns.areOn());
  }

  @Test
  void aTurnIsOneNapWhileAnotherKindOfWaiterIsQueued() {
    sidelines.lineFor(/* isRetaker= */ false).add(new Waiter());
    assertOneNapEach(System.nanoTime());
  }

  @Test
  void aRetakerThatHasWaitedForARoundNapsOnce() {
    assertOneNapEach(System.nanoTime() - MINUTES.toNanos(1));
  }

  private void sitOutThrice(Patience patience) {
    for (int i = 0; i < 3; i++) {
      sidelines.sitOut(System.nanoTime(), patience);
    }
  }

  private void assertOneNapEach(long queuedAtNanos) {
    for (int nap = 1; nap <= 3; nap++) {
      assertTrue(turns.areOn());
      sidelines.sitOut(queuedAtNanos, Patience.UNLIMITED);
    }
    assertFalse(turns.areOn());
  }

  @Test
  void nobodySitsOutItsOwnTurn() {
    turns.cameThroughQueue();
    sitOutThrice(Patience.UNLIMITED);
    assertTrue(turns.areOn());
  }

  @Test
  void anInterruptEndsTheWaitAndIsKept() {
    Thread.currentThread().interrupt();
    sitOutThrice(Patience.INTERRUPTIBLE);
    assertTrue(Thread.interrupted());
    assertTrue(turns.areOn());
  }

  @Test
  void anUninterruptibleWaitKeepsAnInterrupt() {
    Thread.currentThread().interrupt();
    sidelines.sitOut(System.nanoTime(), Patience.UNLIMITED);
    assertTrue(Thread.interrupted());
  }

  @Test
  void turnsAreLongOnlyWhereRetakersOutnumberTheCpus() {
    assertEquals(MICROSECONDS.toNanos(400), Sidelines.turnNanos(3, 4));
    assertEquals(MILLISECONDS.toNanos(8), Sidelines.turnNanos(4, 4));
  }

  @Test
  void manyRetakersShareARound() {
    assertEquals(MILLISECONDS.toNanos(1), Sidelines.turnNanos(59, 2));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void bothKindsOfWaiterAreReported(boolean isRetaker) {
    Line line = sidelines.lineFor(isRetaker);
    Waiter waiter = new Waiter();
    line.add(waiter);
    Set<Thread> threads = new HashSet<>();
    sidelines.addThreadsTo(threads);
    assertEquals(Set.of(waiter.thread), threads);
    assertEquals(1, line.size());
    assertFalse(sidelines.isEmpty());
    line.remove(waiter);
    assertEquals(0, line.size());
    assertTrue(sidelines.isEmpty());
  }
}
