package org.fuellock.locks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.fuellock.ghost.Resource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Who may stay at the word, and the wake-ups that a holder puts off until its release. */
class ContentionTest {
  private final LockWord word = new BareWord();
  private final Contention contention = new FairContention(word);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void twoAreKeptAndNoneIsLost(int count) {
    List<Waiter> sleepers = Stream.generate(ContentionTest::sleeper).limit(count).toList();
    assertTrue(word.grabWord());
    sleepers.forEach(contention::wake);
    assertEquals(Math.min(count, 2), asleep(sleepers));
    assertTrue(word.owesWakeups);
    contention.giveWordAndWake();
    assertEquals(0, asleep(sleepers));
    assertFalse(word.isWordHeld());
  }

  @Test
  void aThreadWithoutTheWordPutsNothingOff() {
    Waiter sleeper = sleeper();
    contention.wake(sleeper);
    assertFalse(sleeper.asleep);
  }

  /** The queue asks for a thread's cohort again, which shows who has been through it. */
  @Test
  void onlyTheCohortThatLastCameThroughTheQueueMayPassIt() {
    assumeTrue(Spinning.USEFUL);
    Deque<Integer> answers = new ArrayDeque<>(List.of(0, 1, 1, 1, 0, 0, 0));
    Resource resource = Resource.reentrant("word", null);
    Contention cohorts = new CohortContention(word, Topology.of(2, answers::remove), resource);
    for (int left : List.of(6, 4, 3, 1, 0)) {
      assertTrue(cohorts.acquire(Patience.UNLIMITED, resource.tryClaim()));
      word.giveWord();
      assertEquals(left, answers.size());
    }
  }

  private static Waiter sleeper() {
    Waiter waiter = new Waiter();
    waiter.asleep = true;
    return waiter;
  }

  private static long asleep(List<Waiter> waiters) {
    return waiters.stream().filter(waiter -> waiter.asleep).count();
  }
}
