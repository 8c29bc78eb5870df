package org.fuellock.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/** A value and its standard error, which is NaN if unknown. */
record Estimate(double value, double error) {
  /** The mean of independent samples. One sample says nothing about the error. */
  static Estimate meanOf(double... samples) {
    double mean = Arrays.stream(samples).average().orElseThrow();
    double squares = Arrays.stream(samples).map(x -> (x - mean) * (x - mean)).sum();
    return new Estimate(mean, Math.sqrt(squares / (samples.length - 1) / samples.length));
  }

  /** The largest of several maxima scatters about as much as each of them does. */
  static Estimate maxOf(double... samples) {
    double deviation = meanOf(samples).error * Math.sqrt(samples.length);
    return new Estimate(Arrays.stream(samples).max().orElseThrow(), deviation);
  }

  /** The quotient of independent estimates: to first order, relative errors add in quadrature. */
  Estimate over(Estimate divisor) {
    double ratio = value / divisor.value;
    return new Estimate(ratio, Math.hypot(error, ratio * divisor.error) / divisor.value);
  }

  @Override
  public String toString() {
    return Double.isFinite(error) ? format(value) + " ± " + format(error, 2) : format(value);
  }

  static String format(double number) {
    return format(number, 3);
  }

  static String format(double number, int digits) {
    if (!Double.isFinite(number)) {
      return Double.isNaN(number) ? "n/a" : "∞";
    }
    return BigDecimal.valueOf(number)
        .round(new MathContext(digits))
        .stripTrailingZeros()
        .toPlainString();
  }
}
