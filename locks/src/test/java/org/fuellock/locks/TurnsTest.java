package org.fuellock.locks;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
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
    turns.seeStreak();
    assertFalse(turns.isMine());
    turns.cameThroughQueue();
    turns.seeStreak();
    assertTrue(turns.isMine());
  }

  @Test
  void aRetakerKeepsItsOwnTurn() {
    beSeenInAStreak();
    turns.brokeIn();
    assertFalse(turns.shouldStepAside());
  }

  @Test
  void aRetakerStepsAsideHoweverLateItComesBack() {
    beSeenInAStreak();
    byAnother(turns::cameThroughQueue);
    word.letHoldsGoBy();
    assertTrue(turns.shouldStepAside());
  }

  @Test
  void havingHadATurnMakesNobodyARetaker() {
    turns.brokeIn();
    byAnother(turns::cameThroughQueue);
    assertFalse(turns.isRetaker());
    assertFalse(turns.shouldStepAside());
  }

  @Test
  void aRetakerMakesNoOtherThreadOne() {
    beSeenInAStreak();
    for (int i = 0; i < 128; i++) {
      byAnother(() -> assertFalse(turns.isRetaker()));
    }
  }

  @Test
  void aRetakerThatLeavesItsTurnUnusedLosesItAndIsForgotten() {
    beSeenInAStreak();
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
    beSeenInAStreak();
    turns.end();
    byAnother(turns::brokeIn);
    assertFalse(turns.isRetaker());
  }

  private void beSeenInAStreak() {
    word.inherit();
    byAnother(turns::seeStreak);
    assertTrue(turns.isRetaker());
  }

  private static void byAnother(Action step) {
    Actor.start("another", step).join();
  }
}
