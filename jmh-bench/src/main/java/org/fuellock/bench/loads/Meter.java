package org.fuellock.bench.loads;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * Turns the threads' tallies into JMH results.
 *
 * <p>JMH's own score adds up rates that each thread takes over its own time. A thread that was
 * blocked for most of a short iteration then reports the rate of its last few operations, which
 * rewards a lock for starving it. Here all threads share one window.
 */
public final class Meter implements InternalProfiler {
  public static final String RATE = "window.rate";
  public static final String CPU = "window.cpu";
  public static final String LEAST_SHARE = "window.leastShare";
  public static final String MOVES = "window.moves";
  public static final String LONGEST_WAIT = "wait.longest";
  public static final String P95_WAIT = "wait.p95";

  private record Stamp(long nanos, long cpuNanos) {}

  private static final Queue<Tally> TALLIES = new ConcurrentLinkedQueue<>();
  private static final AtomicReference<@Nullable Stamp> OPENED_AT = new AtomicReference<>();
  private static final AtomicReference<@Nullable Stamp> CLOSED_AT = new AtomicReference<>();

  static void register(Tally tally) {
    TALLIES.add(tally);
  }

  static void openWindow() {
    stampOnce(OPENED_AT);
  }

  static void closeWindow() {
    stampOnce(CLOSED_AT);
  }

  private static void stampOnce(AtomicReference<@Nullable Stamp> stamp) {
    if (stamp.get() == null) {
      stamp.compareAndSet(null, new Stamp(System.nanoTime(), CpuClock.nanos()));
    }
  }

  @Override
  public String getDescription() {
    return "Throughput, CPU time and fairness over a window that all threads share";
  }

  @Override
  public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
    CpuClock.awaitQuiet();
    TALLIES.clear();
    OPENED_AT.set(null);
    CLOSED_AT.set(null);
  }

  @Override
  public List<ScalarResult> afterIteration(
      BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
    Stamp closed = CLOSED_AT.get();
    if (closed == null) {
      return List.of(); // The load keeps no tally.
    }
    Stamp opened = Objects.requireNonNullElse(OPENED_AT.get(), closed);
    return summarize(TALLIES, closed.nanos - opened.nanos, closed.cpuNanos - opened.cpuNanos);
  }

  static List<ScalarResult> summarize(Collection<Tally> tallies, long windowNanos, long cpuNanos) {
    LongSummaryStatistics served =
        tallies.stream().mapToLong(t -> t.operations).summaryStatistics();
    double total = Math.max(1, served.getSum());
    long moves = tallies.stream().mapToLong(t -> t.moves).sum();
    long longest = tallies.stream().mapToLong(t -> t.longestWaitNanos).max().orElseThrow();
    List<Long> waits = tallies.stream().flatMap(t -> t.waitsNanos.stream()).sorted().toList();

    List<ScalarResult> results = new ArrayList<>();
    results.add(mean(RATE, 1e3 * served.getSum() / Math.max(1, windowNanos), "ops/us"));
    // Never 0, which would read as the best of figures: nothing done, or too short for the clock.
    boolean isCpuKnown = served.getSum() > 0 && cpuNanos > 0;
    results.add(mean(CPU, isCpuKnown ? cpuNanos / total : Double.NaN, "ns/op"));
    results.add(mean(LEAST_SHARE, 100.0 * served.getMin() * tallies.size() / total, "%"));
    results.add(mean(MOVES, 1e3 * moves / total, "/1000 ops"));
    results.add(new ScalarResult(LONGEST_WAIT, longest / 1e6, "ms", AggregationPolicy.MAX));
    if (!waits.isEmpty()) {
      int rank = (int) Math.ceil(0.95 * waits.size());
      results.add(mean(P95_WAIT, waits.get(rank - 1) / 1e6, "ms"));
    }
    return results;
  }

  private static ScalarResult mean(String label, double value, String unit) {
    return new ScalarResult(label, value, unit, AggregationPolicy.AVG);
  }
}
