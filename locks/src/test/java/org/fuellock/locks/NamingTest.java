package org.fuellock.locks;

import static org.fuellock.locks.Locking.holding;
import static org.fuellock.locks.Metering.assertViolates;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.locks.Lock;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Every lock can be given a name and a level. */
@ParameterizedClass(name = "{0}")
@ValueSource(
    classes = {SpinLock.class, TicketLock.class, CohortLock.class, ReentrantCohortLock.class})
class NamingTest {
  private final Class<? extends Lock> type;

  NamingTest(Class<? extends Lock> type) {
    this.type = type;
  }

  @Test
  void toStringHasTheName() throws Exception {
    Lock lock = type.getConstructor(String.class).newInstance("ledger");
    assertTrue(lock.toString().contains("\"ledger\""), lock::toString);
  }

  @Test
  void nullIsRefusedByName() {
    assertRefused("name", () -> type.getConstructor(String.class).newInstance((String) null));
    assertRefused("name", () -> make(null, Level.of(1)));
    assertRefused("level", () -> make("ledger", null));
  }

  @Test
  @CheckedOnly
  void theLevelIsEnforced() throws Exception {
    Lock low = make("low", Level.of(1));
    Lock high = make("high", Level.of(2));
    holding(low, () -> assertViolates(Kind.LEVEL_ORDER, high::lock));
    holding(high, () -> holding(low, () -> {}));
  }

  private Lock make(String name, Level level) throws ReflectiveOperationException {
    return type.getConstructor(String.class, Level.class).newInstance(name, level);
  }

  private static void assertRefused(String name, Executable constructor) {
    Throwable cause = assertThrows(ReflectiveOperationException.class, constructor).getCause();
    assertEquals(name, assertInstanceOf(NullPointerException.class, cause).getMessage());
  }
}
