package org.fuellock.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class CpuTicksTest {
  @Test
  void theShareIsOfTheTimeBetweenTwoReadings() {
    CpuTicks before = CpuTicks.parse("cpu  100 0 50 800 0 0 0 50 0 0");
    CpuTicks after = CpuTicks.parse("cpu  200 0 70 850 0 0 0 80 90 0");
    assertEquals("15%", after.shareStolenSince(before));
  }

  @Test
  void aSystemThatDoesNotCountItSaysSo() {
    assertEquals(
        "unknown", CpuTicks.parse("cpu 2 0 2 9").shareStolenSince(CpuTicks.parse("cpu 1 0 1 4")));
  }
}
