package org.fuellock.bench;

import org.fuellock.bench.loads.Meter;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.Result;

/** A figure that a fork yields. */
enum Metric {
  /** Over the shared window if the load keeps one, and otherwise JMH's score. */
  RATE(Meter.RATE, "throughput", "M/s"),
  CPU(Meter.CPU, "CPU time", "ns/op"),
  LEAST_SHARE(Meter.LEAST_SHARE, "least share", "%"),
  MOVES(Meter.MOVES, "moves", "per 1,000"),
  LONGEST_WAIT(Meter.LONGEST_WAIT, "longest wait", "ms"),
  P95_WAIT(Meter.P95_WAIT, "95th-percentile wait", "ms"),
  BYTES("gc.alloc.rate.norm", "allocation", "B/op");

  private final String key;
  private final String label;
  private final String unit;

  Metric(String key, String label, String unit) {
    this.key = key;
    this.label = label;
    this.unit = unit;
  }

  String label() {
    return label;
  }

  String unit() {
    return unit;
  }

  double readFrom(BenchmarkResult fork) {
    Result<?> result = fork.getSecondaryResults().get(key);
    if (result == null && this != RATE) {
      throw new IllegalStateException(fork.getParams().getBenchmark() + " yielded no " + key);
    }
    return (result == null ? fork.getPrimaryResult() : result).getScore();
  }

  Estimate summarize(double... forks) {
    return this == LONGEST_WAIT ? Estimate.maxOf(forks) : Estimate.meanOf(forks);
  }

  boolean isHigherBetter() {
    return this == RATE || this == LEAST_SHARE;
  }
}
