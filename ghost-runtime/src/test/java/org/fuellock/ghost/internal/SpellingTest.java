package org.fuellock.ghost.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpellingTest {
  @ParameterizedTest
  @CsvSource({
    "true,false",
    "on,off",
    "yes,no",
    "1,0",
    "TRUE,FALSE",
    "On,oFF",
    "YES,No",
    "'',' 0 '"
  })
  void flagsTakeEverySpelling(String on, String off) {
    assertTrue(Settings.flag("flag", on));
    assertFalse(Settings.flag("flag", off));
  }

  @ParameterizedTest
  @CsvSource({"throw,THROW", "THROW,THROW", "warn,WARN", "Warn,WARN", "off,OFF", "' OFF ',OFF"})
  void orderTakesEverySpelling(String value, Settings.OrderCheck expected) {
    assertEquals(expected, Settings.orderCheck(value));
  }
}
