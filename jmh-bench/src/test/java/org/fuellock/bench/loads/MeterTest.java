package org.fuellock.bench.loads;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.results.ScalarResult;

class MeterTest {
  @Test
  void talliesAreSummedOverOneWindow() {
    Tally busy = tally(1800, 30, 2_000_000);
    Tally starved = tally(200, 10, 7_000_000);
    for (long millis = 40; millis > 0; millis--) {
      starved.waitsNanos.add(millis * 1_000_000);
    }
    assertEquals(
        Map.of(
            Meter.RATE,
            4.0,
            Meter.CPU,
            450.0,
            Meter.LEAST_SHARE,
            20.0,
            Meter.MOVES,
            20.0,
            Meter.LONGEST_WAIT,
            7.0,
            Meter.P95_WAIT,
            38.0),
        Meter.summarize(List.of(busy, starved), 500_000, 900_000).stream()
            .collect(Collectors.toMap(ScalarResult::getLabel, ScalarResult::getScore)));
  }

  @Test
  void aWindowInWhichNothingGotDoneHasNoCpuFigure() {
    assertEquals(
        List.of(Double.NaN),
        Meter.summarize(List.of(tally(0, 0, 0)), 500_000, 900_000).stream()
            .filter(result -> result.getLabel().equals(Meter.CPU))
            .map(ScalarResult::getScore)
            .toList());
  }

  private static Tally tally(long operations, long moves, long longestWaitNanos) {
    Tally tally = new Tally();
    tally.operations = operations;
    tally.moves = moves;
    tally.longestWaitNanos = longestWaitNanos;
    return tally;
  }
}
