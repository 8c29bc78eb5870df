package org.fuellock.locks;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Who counts as a retaker, and who steps aside. The word is held unless a test frees it. */
class TurnsTest {
  private final BareWord word = new BareWord();
  private final Turns turns = new Turns(word);

  @BeforeEach
  void hold() {
    assertTrue(word.grabWord());
  }

  @Test
  void withoutAStreakThereAreNoTurns() {
    byAnother(turns::cameThroughQueue);
    assertFalse(turns.areOn());
    assertFalse(turns.shouldStepAside());
  }

  @Test
  void aStreakThatNobodyBrokeIntoGivesTheTurnToTheNextHead() {
    turns.metStreak();
    assertFalse(turns.isRetaker());
    turns.cameThroughQueue();
    turns.metStreak();
    assertTrue(turns.isMine());
  }

  @Test
  void aThreadKeepsItsOwnTurn() {
    turns.brokeIn();
    assertFalse(turns.shouldStepAside());
    assertTrue(turns.isRetaker());
  }

  @Test
  void aThreadThatHasJustLostTheWordStepsAsideAsARetaker() {
    byAnother(turns::brokeIn);
    assertTrue(turns.shouldStepAside());
    assertTrue(turns.isRetaker());
  }

  @Test
  void aNewcomerInTheMiddleOfATurnIsNoRetaker() {
    byAnother(turns::brokeIn);
    word.letHoldsGoBy();
    assertFalse(turns.shouldStepAside());
    assertFalse(turns.isRetaker());
  }

  @Test
  void aThreadThatHasHadATurnStepsAsideHoweverLateItComesBack() {
    turns.brokeIn();
    byAnother(turns::cameThroughQueue);
    byAnother(turns::cameThroughQueue);
    word.letHoldsGoBy();
    assertTrue(turns.shouldStepAside());
  }

  @Test
  void aThreadThatLeavesItsTurnUnusedLosesItAndIsNoRetaker() {
    turns.brokeIn();
    byAnother(turns::brokeIn);
    turns.cameThroughQueue();
    word.giveWord();
    byAnother(
        () -> {
          assertFalse(turns.shouldStepAside());
          assertTrue(turns.isMine());
        });
    assertFalse(turns.isRetaker());
  }

  @Test
  void theEndOfTurnsForgetsTheRetakers() {
    turns.brokeIn();
    byAnother(turns::brokeIn);
    turns.end();
    turns.metStreak();
    assertFalse(turns.isRetaker());
  }

  /** Runs it on a thread that does not share this one's bit. */
  private static void byAnother(Runnable step) {
    FutureTask<Void> task = new FutureTask<>(step, null);
    Thread other;
    do {
      other = new Thread(task);
    } while ((other.getId() - Thread.currentThread().getId()) % Long.SIZE == 0);
    other.start();
    assertDoesNotThrow(() -> task.get());
  }
}
