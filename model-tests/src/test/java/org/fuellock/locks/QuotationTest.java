package org.fuellock.locks;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * These tests quote the library's source and name its classes, and must notice when one is gone.
 */
class QuotationTest {
  @ParameterizedTest
  @ValueSource(strings = {"a line that has gone", "return "})
  void anEditThatDoesNotMatchExactlyOnceFails(String original, @TempDir Path directory) {
    List<Edit> edits = List.of(new Edit(SpinLock.class, original, ""));
    String message =
        assertThrows(AssertionError.class, () -> Edit.compile(edits, directory)).getMessage();
    assertTrue(message.contains("SpinLock.java should have `" + original + "` once"), message);
  }

  @Test
  void everyUnobservedClassExists() {
    for (String name : Guarantees.UNOBSERVED) {
      assertDoesNotThrow(() -> Class.forName(name, false, getClass().getClassLoader()));
    }
  }
}
