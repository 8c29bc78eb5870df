package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.fuellock.locks.Locking.queue;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import org.fuellock.ghost.Resource;
import org.fuellock.testing.Actor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * The states of a {@link Head} that a whole lock reaches only by a race. The test is the holder.
 */
class HeadTest {
  private final LockWord word = new BareWord();

  @BeforeEach
  void hold() {
    assertTrue(word.grabWord());
  }

  @Test
  void aHeadThatAReleaseMissedFindsTheWordFreeByItself() {
    Actor head = queue(() -> assertTrue(compete(Patience.UNLIMITED)));
    Locking.nudge(head);
    word.setHead(null);
    word.giveWord();
    head.join();
    assertTrue(word.isWordHeld());
  }

  /** After this many holds, a holder no longer reads the clock on the head's behalf. */
  @Test
  void aHeadStarvesOnABusyWordToo() throws InterruptedException {
    Actor head = queue(() -> assertTrue(compete(Patience.UNLIMITED)));
    letHoldsGoBy();
    Thread.sleep(10); // Far beyond the half millisecond for which newcomers may pass.
    Locking.nudge(head);
    word.giveWord();
    assertFalse(word.grabWord());
    head.join();
  }

  @Test
  void aReleaseThatGrantsNothingWakesTheHead() {
    Head head = new Head(word);
    head.asleep = true;
    word.setHead(head);
    letHoldsGoBy();
    word.giveWord();
    assertFalse(word.isWordHeld());
    assertFalse(head.asleep);
  }

  @Test
  void aHeadThatHasLeftIsGrantedNothing() {
    Actor head = queue(() -> assertFalse(compete(Patience.of(1, DAYS))));
    letHoldsGoBy();
    head.thread().interrupt();
    head.join();
    word.giveWord();
    assertFalse(word.isWordHeld());
  }

  @Test
  void holdsAreCountedAcrossTheWrap() {
    for (int i = 0; i < 100; i++) {
      int before = word.takes();
      letHoldsGoBy();
      assertEquals(1000, word.takesSince(before));
    }
  }

  private boolean compete(Patience patience) {
    return Head.compete(word, patience, Resource.reentrant("word", null).tryClaim());
  }

  private void letHoldsGoBy() {
    IntStream.range(0, 1000).forEach(i -> word.inherit());
  }
}
