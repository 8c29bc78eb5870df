package org.fuellock.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.fuellock.locks.Topology;
import org.junit.jupiter.api.Test;

class RatioTest {
  private static final double EPSILON = 1e-9;
  private static final List<Row> ROWS = Rows.all(Topology.of(1, () -> 0), true, true);

  @Test
  void theErrorOfAMeanIsItsStandardError() {
    Estimate mean = Estimate.meanOf(8, 10, 15);
    assertEquals(11, mean.value(), EPSILON);
    assertEquals(Math.sqrt(13.0 / 3), mean.error(), EPSILON);
  }

  @Test
  void oneForkGivesNoError() {
    Estimate ratio = Estimate.meanOf(50).over(Estimate.meanOf(4, 6));
    assertEquals("10", ratio.toString());
  }

  @Test
  void relativeErrorsAddInQuadrature() {
    Estimate ratio = new Estimate(100, 3).over(new Estimate(50, 2));
    assertEquals(2, ratio.value(), EPSILON);
    assertEquals(2 * 0.05, ratio.error(), EPSILON);
    assertEquals("2 ± 0.1", ratio.toString());
  }

  @Test
  void zeroesDivideWithoutThrowing() {
    Estimate zero = new Estimate(0, 0);
    assertEquals("0 ± 0", zero.over(new Estimate(5, 1)).toString());
    assertEquals("∞", new Estimate(5, 1).over(zero).toString());
    assertEquals("n/a", zero.over(zero).toString());
  }

  @Test
  void aMissIsClearFromTwoErrorsAway() {
    Row.Comparison twice =
        new Row.Comparison(Metric.RATE, new Estimate(2, 0.25), new Estimate(1, 0));
    assertEquals(Optional.empty(), Floor.ratio(Metric.RATE, 2).miss(twice));
    assertEquals(
        Optional.of("throughput 2 ± 0.25, should be at least 2.4× (within error)"),
        Floor.ratio(Metric.RATE, 2.4).miss(twice));
    assertEquals(
        Optional.of("throughput 2 ± 0.25, should be at least 2.5×"),
        Floor.ratio(Metric.RATE, 2.5).miss(twice));
  }

  @Test
  void aLongestWaitIsNotAveragedAway() {
    assertEquals("90 ± 40", Metric.LONGEST_WAIT.summarize(10, 90, 50).toString());
  }

  @Test
  void throughputMayNotBeLowNorCpuTimeHigh() {
    assertEquals(List.of(), misses("lru@1cpu", 8, 10));
    assertEquals(List.of(), misses("lru@1cpu", 15, 10));
    assertEquals(
        List.of("lru@1cpu: throughput 0.7 ± 0, should be at least 0.8×"),
        misses("lru@1cpu", 7, 10));
    assertEquals(
        List.of("lru@1cpu: CPU time 1.6 ± 0, should be at most 1.5×"), misses("lru@1cpu", 16, 10));
  }

  @Test
  void aFigureThatIsUnknownMisses() {
    assertEquals(2, misses("lru@1cpu", Double.NaN, 10).size());
  }

  @Test
  void theWaitBesideARetakerIsHeldToAMillisecondWhateverThePeerDoes() {
    assertEquals(List.of(), misses("retake", 0.9, 0.1));
    assertEquals(
        List.of("retake: 95th-percentile wait 2 ± 0, should be at most 1 ms"),
        misses("retake", 2, 200));
  }

  @Test
  void anErasedLockThatAllocatesMissesAtAnySpeed() {
    Row row = row("erased-spin");
    assertEquals(0, Summary.misses(row, (t, m) -> twice(m == Metric.BYTES ? 0 : 9)).count());
    List<String> misses = Summary.misses(row, (t, m) -> twice(m == Metric.BYTES ? 16 : 9)).toList();
    assertTrue(misses.get(0).contains("allocation 16"), misses::toString);
  }

  private static Row row(String name) {
    return ROWS.stream().filter(row -> row.name().equals(name)).findAny().orElseThrow();
  }

  /** With the same two figures for every metric. */
  private static List<String> misses(String name, double ours, double peer) {
    Row row = row(name);
    return Summary.misses(row, (trial, metric) -> twice(trial.equals(row.ours()) ? ours : peer))
        .toList();
  }

  private static double[] twice(double figure) {
    return new double[] {figure, figure};
  }
}
