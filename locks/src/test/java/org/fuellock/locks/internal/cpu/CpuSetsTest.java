package org.fuellock.locks.internal.cpu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CpuSetsTest {
  @Test
  void listMixesRangesAndSingleCpus() {
    assertArrayEquals(new int[] {0, 1, 2, 3, 8}, CpuSets.parseList("0-3,8\n").stream().toArray());
  }

  @Test
  void maskHasItsHighestWordFirst() {
    assertArrayEquals(
        new int[] {0, 31, 33, 64}, CpuSets.parseMask("1,00000002,80000001\n").stream().toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "5", "0-1", "0-3,8,10-11", "0-16383"})
  void listIsPrintedAsItWasRead(String list) {
    assertEquals(list, CpuSets.toList(CpuSets.parseList(list)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x",
        "-1",
        "1-",
        "3-2",
        "1,",
        "1-2-3",
        "1 2",
        "16384",
        "0-2000000000",
        "99999999999999999999"
      })
  void badListIsRefused(String list) {
    assertThrows(IllegalArgumentException.class, () -> CpuSets.parseList(list));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0x1", "+1", "f,", "123456789"})
  void badMaskIsRefused(String mask) {
    assertThrows(IllegalArgumentException.class, () -> CpuSets.parseMask(mask));
  }

  @Test
  void maskMayBeWiderThanTheLimitButNotSetThere() {
    String zeros = ",00000000".repeat(CpuSets.CPU_LIMIT / Integer.SIZE);
    assertEquals("0", CpuSets.toList(CpuSets.parseMask("0" + zeros + ",00000001")));
    assertThrows(IllegalArgumentException.class, () -> CpuSets.parseMask("1" + zeros));
  }
}
