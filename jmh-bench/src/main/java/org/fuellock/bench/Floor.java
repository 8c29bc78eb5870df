package org.fuellock.bench;

import java.util.Optional;

/**
 * The worst that a figure may be. Floors are for maintainers, and appear only on the console.
 *
 * @param isRatio whether the limit is on our figure over the peer's, or on ours alone
 */
record Floor(Metric metric, double limit, boolean isRatio) {
  static Floor ratio(Metric metric, double limit) {
    return new Floor(metric, limit, true);
  }

  static Floor absolute(Metric metric, double limit) {
    return new Floor(metric, limit, false);
  }

  /** Describes the miss, if there is one. A figure that could not be measured is a miss. */
  Optional<String> miss(Row.Comparison comparison) {
    Estimate figure = isRatio ? comparison.ratio() : comparison.ours();
    if (metric.isHigherBetter() ? figure.value() >= limit : figure.value() <= limit) {
      return Optional.empty();
    }
    boolean isClose = Math.abs(figure.value() - limit) < 2 * figure.error();
    return Optional.of(
        "%s %s, should be at %s %s%s%s"
            .formatted(
                metric.label(),
                figure,
                metric.isHigherBetter() ? "least" : "most",
                Estimate.format(limit),
                isRatio ? "×" : " " + metric.unit(),
                isClose ? " (within error)" : ""));
  }
}
