package org.fuellock.locks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.fuellock.locks.Locking.holding;
import static org.fuellock.locks.Locking.queue;
import static org.fuellock.locks.Metering.assertViolates;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.InvalidObjectException;
import java.util.Arrays;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.stream.Stream;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.locks.Subjects.Subject;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Locks and conditions that one release serialized must open in every later one. Never write these
 * samples again; add new ones beside them.
 */
class SerializedFormTest {
  private static final String PLAIN = "unfair-plain.ser";
  private static final String NAMED = "fair-named-level.ser";
  private static final String CONDITIONS = "lock-and-conditions.ser";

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
  void aLockIsWrittenAsTheSampleWas() throws Exception {
    assertArrayEquals(sample(PLAIN), Serial.write(new ReentrantCohortLock()));
  }

  @Test
  void theSampleWithConditionsOpensWhole() throws Exception {
    Object[] parts = (Object[]) Serial.read(sample(CONDITIONS));
    ReentrantCohortLock lock = (ReentrantCohortLock) parts[1];
    assertTrue(lock.isFair());
    assertTrue(lock.toString().endsWith(" \"queue\"[Unlocked]"), lock::toString);
    assertWorksWith(lock, (Condition) parts[0]);
    assertWorksWith(lock, (Condition) parts[2]);
    assertNotSame(parts[0], parts[2]);
  }

  @ParameterizedTest
  @MethodSource("serializable")
  void aConditionIsCopiedWithItsLockAndWithoutItsWaiters(Subject<?> subject) throws Exception {
    Lock lock = subject.make();
    Condition condition = lock.newCondition();
    Actor waiter = Locking.awaiting(lock, condition, () -> {});
    Object[] copy = (Object[]) Serial.read(Serial.write(new Object[] {condition, lock}));
    assertWorksWith((Lock) copy[1], (Condition) copy[0]);
    holding(lock, condition::signal);
    waiter.join();
  }

  static Stream<Subject<?>> serializable() {
    return Stream.concat(Subjects.dropIns(), Stream.of(Subjects.JDK));
  }

  @Test
  void aSubclassMayKeepItsOwnCondition() throws Exception {
    Gate gate = new Gate();
    Object[] copy = (Object[]) Serial.read(Serial.write(new Object[] {gate.opened, gate}));
    assertSame(copy[0], ((Gate) copy[1]).opened);
    assertWorksWith((Gate) copy[1], (Condition) copy[0]);
  }

  @SuppressWarnings("serial")
  private static final class Gate extends ReentrantCohortLock {
    final Condition opened = newCondition(() -> Ghost.newSignal("not serializable"));
  }

  @Test
  void aConditionWithoutALockIsRefused() throws Exception {
    byte[] bytes = Serial.write(new ReentrantCondition(null, Aux.NONE));
    Exception refused = assertThrows(InvalidObjectException.class, () -> Serial.read(bytes));
    assertEquals("a condition has no lock", refused.getMessage());
  }

  private static void assertWorksWith(Lock lock, Condition condition) throws Exception {
    assertThrows(IllegalMonitorStateException.class, condition::signal);
    Actor waiter = Locking.awaiting(lock, condition, () -> {});
    holding(lock, condition::signal);
    waiter.join();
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
