package org.fuellock.locks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.fuellock.locks.Locking.holding;
import static org.fuellock.locks.Locking.queue;
import static org.fuellock.locks.Metering.assertViolates;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.util.Arrays;
import java.util.concurrent.locks.Lock;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;

/**
 * Locks that version 0.1.0 serialized must open in every later one. Never write these samples
 * again; add new ones beside them.
 */
class SerializedFormTest {
  private static final String PLAIN = "unfair-plain.ser";
  private static final String NAMED = "fair-named-level.ser";

  @Test
  void thePlainSampleOpensWhole() throws Exception {
    assertOpensAs(new ReentrantCohortLock(), PLAIN);
  }

  @Test
  void theNamedSampleOpensWhole() throws Exception {
    ReentrantCohortLock lock =
        assertOpensAs(new ReentrantCohortLock("ledger", Level.of(3, 7), true), NAMED);
    assertTrue(lock.toString().endsWith(" \"ledger\"[Unlocked]"), lock::toString);
  }

  @Test
  @CheckedOnly
  void theLevelOfASampleIsEnforced() throws Exception {
    Lock lock = (Lock) Serial.read(sample(NAMED));
    holding(
        new ReentrantCohortLock("just below", Level.of(3, 6)),
        () -> assertViolates(Kind.LEVEL_ORDER, lock::lock));
    holding(new ReentrantCohortLock("just above", Level.of(3, 8)), () -> holding(lock, () -> {}));
  }

  @Test
  void aCopyKeepsItsNameAndItsLevel() throws Exception {
    byte[] bytes = Serial.write(new ReentrantCohortLock("ledger", Level.of(3, 7)));
    assertTrue(Serial.read(bytes).toString().contains("\"ledger\""));
    assertFalse(
        Arrays.equals(bytes, Serial.write(new ReentrantCohortLock("ledger", Level.of(3, 8)))));
  }

  @Test
  void aLevelThatCannotExistIsRefused() throws Exception {
    byte[] bytes = sample(NAMED);
    int level = new String(bytes, ISO_8859_1).indexOf("\0\0\0\0\0\0\0\3");
    bytes[level] = -1;
    Exception refused = assertThrows(InvalidObjectException.class, () -> Serial.read(bytes));
    assertTrue(refused.getMessage().contains("level"), refused::getMessage);
  }

  /** Comparing what the two write today compares all that they keep. */
  private static ReentrantCohortLock assertOpensAs(ReentrantCohortLock expected, String name)
      throws Exception {
    ReentrantCohortLock lock = (ReentrantCohortLock) Serial.read(sample(name));
    assertEquals(expected.isFair(), lock.isFair());
    assertArrayEquals(Serial.write(expected), Serial.write(lock));
    assertFalse(lock.isLocked());
    lock.lock();
    Actor contender = queue(() -> holding(lock, () -> {}));
    lock.unlock();
    contender.join();
    return lock;
  }

  private static byte[] sample(String name) throws IOException {
    try (InputStream in = SerializedFormTest.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }
}
