package org.fuellock.bench;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.fuellock.bench.loads.Contender;

/**
 * A line for each load, with a bar from 1× to its worst ratio and a dot for each of the others.
 * Axes are logarithmic, and run so that better is always to the right.
 */
final class RatioChart {
  private static final int WIDTH = 980;
  private static final int LEFT = 260;
  private static final int AXIS = 190;
  private static final int PANEL = 360;
  private static final int TOP = 76;
  private static final int HEAD = 58;
  private static final int PITCH = 20;

  /** An axis runs from the inverse of this to this. */
  private static final double REACH = 4;

  private record Point(String variant, Estimate ratio) {}

  private final Svg svg;
  private final Sittings sittings;

  private RatioChart(Svg svg, Sittings sittings) {
    this.svg = svg;
    this.sittings = sittings;
  }

  static String draw(List<Row> rows, Sittings sittings, String setting) {
    Collection<List<Row>> rates = loads(rows, /* byRate= */ true);
    Collection<List<Row>> waits = loads(rows, /* byRate= */ false);
    int bottom = TOP + height(rates) + height(waits);
    Svg svg = new Svg(WIDTH, bottom + 54, "Fuellock ÷ ReentrantLock: right of 1× is better");
    svg.textFrom(16, 45, Svg.MUTED, setting + ". ReentrantCohortLock unless named.");
    svg.textFrom(
        16,
        62,
        Svg.MUTED,
        "A bar is the load's worst case, named beside it, ± one error. Dots are its other cases.");
    RatioChart chart = new RatioChart(svg, sittings);
    chart.block(TOP, rates, Metric.RATE, Metric.CPU);
    chart.block(TOP + height(rates), waits, Metric.LONGEST_WAIT, Metric.RATE);
    svg.textFrom(16, bottom + 20, Svg.MUTED, "* Against the fair ReentrantLock.");
    svg.textFrom(
        16,
        bottom + 37,
        Svg.MUTED,
        "Marks stop at the ends of an axis. Declared cohorts are a setting, not NUMA hardware.");
    return svg.finish();
  }

  private static Collection<List<Row>> loads(List<Row> rows, boolean byRate) {
    return rows.stream()
        .filter(row -> (row.metrics().get(0) == Metric.RATE) == byRate)
        .collect(groupingBy(Row::title, LinkedHashMap::new, toList()))
        .values();
  }

  private static int height(Collection<List<Row>> loads) {
    return loads.isEmpty() ? 0 : HEAD + PITCH * loads.size();
  }

  /** Draws each load's main figure on the left, and beside it the second, if the load has it. */
  private void block(int top, Collection<List<Row>> loads, Metric main, Metric second) {
    if (loads.isEmpty()) {
      return;
    }
    axis(LEFT, top + HEAD, loads.size(), main);
    axis(LEFT + PANEL, top + HEAD, loads.size(), second);
    double y = top + HEAD + PITCH / 2.0;
    for (List<Row> load : loads) {
      Row first = load.get(0);
      boolean isFair = first.peer().label().equals(Contender.REENTRANT_FAIR.label());
      svg.textUpTo(LEFT - 12, y, Svg.INK, first.title() + (isFair ? " *" : ""));
      marks(LEFT, y, load, first.metrics().get(0));
      if (first.metrics().contains(second)) {
        marks(LEFT + PANEL, y, load, second);
      }
      y += PITCH;
    }
  }

  private void axis(int left, int top, int lines, Metric metric) {
    String words =
        switch (metric) {
          case RATE -> "← slower · Throughput · faster →";
          case CPU -> "← more · CPU per operation · less →";
          default -> "← longer · Wait · shorter →";
        };
    svg.textAround(left + AXIS / 2.0, top - 28, Svg.INK, words);
    for (double tick = 1 / REACH; tick <= REACH; tick *= 2) {
      double x = scale(left, metric).applyAsDouble(tick);
      svg.box(x - 0.5, top, 1, PITCH * lines, tick == 1 ? Svg.MUTED : Svg.GRID);
      svg.textAround(x, top - 10, Svg.MUTED, Estimate.format(tick) + "×");
    }
  }

  private void marks(int left, double y, List<Row> load, Metric metric) {
    List<Point> points =
        load.stream()
            .map(row -> new Point(row.variant(), row.compare(metric, sittings.of(row)).ratio()))
            .toList();
    Point worst =
        Collections.min(points, Comparator.comparingDouble(p -> merit(p.ratio.value(), metric)));
    DoubleUnaryOperator x = scale(left, metric);
    svg.bar(x, y, 1, worst.ratio, merit(worst.ratio.value(), metric) >= 1 ? Svg.BLUE : Svg.ORANGE);
    points.stream()
        .filter(point -> !point.equals(worst))
        .forEach(point -> svg.dot(x.applyAsDouble(point.ratio.value()), y));
    svg.textUpTo(left + AXIS + 54, y, Svg.INK, Estimate.format(worst.ratio.value(), 2) + "×");
    svg.textFrom(left + AXIS + 60, y, Svg.MUTED, worst.variant);
  }

  /** How many times better than the peer. A ratio that is unknown counts as the worst. */
  private static double merit(double ratio, Metric metric) {
    if (Double.isNaN(ratio)) {
      return 0;
    }
    return metric.isHigherBetter() ? ratio : 1 / ratio;
  }

  private static DoubleUnaryOperator scale(int left, Metric metric) {
    return ratio -> {
      double shown = Math.min(REACH, Math.max(1 / REACH, ratio));
      return left + AXIS * (1 + Math.log(merit(shown, metric)) / Math.log(REACH)) / 2;
    };
  }
}
