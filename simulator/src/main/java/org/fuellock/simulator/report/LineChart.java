package org.fuellock.simulator.report;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.IntStream;
import org.fuellock.bench.Svg;
import org.fuellock.simulator.cell.Contender;
import org.fuellock.simulator.cell.Results;
import org.fuellock.simulator.cell.Row;

/** Panels of figures against threads, with a line for each lock. Each scale starts at zero. */
final class LineChart {
  private static final int WIDTH = 980;
  private static final int MARGIN = 16;
  private static final int AXIS_ROOM = 40;
  private static final int TOP = 58;
  private static final int PLOT_HEIGHT = 170;
  private static final int PANEL_HEIGHT = PLOT_HEIGHT + 72;
  private static final int LEGEND_PITCH = 20;
  private static final int LEGEND_COLUMNS = 3;

  /** The rows differ only in their threads, and are drawn evenly spaced. */
  record Panel(String title, Metric metric, List<Row> rows) {}

  private final Results results;
  private final List<Contender> contenders;

  LineChart(Results results, List<Contender> contenders) {
    this.results = results;
    this.contenders = contenders;
  }

  String draw(String title, String note, int columns, List<Panel> panels) {
    int legendTop = TOP + PANEL_HEIGHT * divideUp(panels.size(), columns);
    int height = legendTop + LEGEND_PITCH * divideUp(contenders.size(), LEGEND_COLUMNS) + MARGIN;
    Svg svg = new Svg(WIDTH, height, "A model, not a measurement: " + title);
    svg.textFrom(MARGIN, 46, Svg.MUTED, note);
    int width = (WIDTH - MARGIN) / columns;
    for (int i = 0; i < panels.size(); i++) {
      int left = MARGIN + AXIS_ROOM + width * (i % columns);
      int top = TOP + 28 + PANEL_HEIGHT * (i / columns);
      panel(svg, panels.get(i), left, top, width - AXIS_ROOM - MARGIN);
    }
    for (int i = 0; i < contenders.size(); i++) {
      int x = MARGIN + AXIS_ROOM + 300 * (i % LEGEND_COLUMNS);
      int y = legendTop + 10 + LEGEND_PITCH * (i / LEGEND_COLUMNS);
      line(svg, point(x, y) + " " + point(x + 29, y), contenders.get(i));
      svg.textFrom(x + 36, y, Svg.INK, contenders.get(i).title());
    }
    return svg.finish();
  }

  private void panel(Svg svg, Panel panel, int left, int top, int width) {
    List<Row> rows = panel.rows;
    double most =
        contenders.stream()
            .flatMapToDouble(c -> rows.stream().mapToDouble(row -> value(panel, row, c)))
            .reduce(0.001, Math::max);
    double step = tickStep(most);
    int ticks = (int) Math.ceil(most / step);
    int bottom = top + PLOT_HEIGHT;
    double yScale = PLOT_HEIGHT / (ticks * step);
    double xPitch = (double) width / (rows.size() - 1);

    svg.textFrom(left, top - 14, Svg.INK, panel.title);
    for (int i = 0; i <= ticks; i++) {
      double y = bottom - i * step * yScale;
      BigDecimal label = BigDecimal.valueOf(i * step).round(new MathContext(3));
      svg.box(left, y - 0.5, width, 1, i == 0 ? Svg.MUTED : Svg.GRID);
      svg.textUpTo(left - 6, y, Svg.MUTED, label.stripTrailingZeros().toPlainString());
    }
    for (int i = 0; i < rows.size(); i++) {
      svg.textAround(left + i * xPitch, bottom + 12, Svg.MUTED, "" + rows.get(i).threads());
    }
    svg.textAround(left + width / 2.0, bottom + 27, Svg.MUTED, "threads");
    for (Contender c : contenders) {
      String points =
          IntStream.range(0, rows.size())
              .mapToObj(
                  i -> point(left + i * xPitch, bottom - yScale * value(panel, rows.get(i), c)))
              .collect(joining(" "));
      line(svg, points, c);
    }
  }

  private double value(Panel panel, Row row, Contender contender) {
    return panel.metric.of(results.of(row, contender));
  }

  /** A lock and its nearest control share a colour, and the control is dashed. */
  private static void line(Svg svg, String points, Contender contender) {
    String colour =
        switch (contender) {
          case JDK, JDK_FAIR -> Svg.INK;
          case DROP_IN, DROP_IN_BLIND -> Svg.BLUE;
          case COHORT, PRINTED_COHORT -> Svg.ORANGE;
          case TICKET, PRINTED_TICKET -> "#8e5bb5";
          case COHORT_MCS, MCS -> Svg.GREY;
        };
    boolean dashed =
        switch (contender) {
          case JDK_FAIR, DROP_IN_BLIND, PRINTED_COHORT, PRINTED_TICKET, MCS -> true;
          default -> false;
        };
    svg.line(points, colour, dashed);
  }

  /** Returns 1, 2 or 5 times a power of ten, such that at most five steps reach the value. */
  private static double tickStep(double most) {
    double power = Math.pow(10, Math.floor(Math.log10(most / 5)));
    double needed = most / 5 / power;
    return power * (needed <= 1 ? 1 : needed <= 2 ? 2 : needed <= 5 ? 5 : 10);
  }

  private static String point(double x, double y) {
    return Metric.format(x, 1) + "," + Metric.format(y, 1);
  }

  private static int divideUp(int dividend, int divisor) {
    return (dividend + divisor - 1) / divisor;
  }
}
