package org.fuellock.bench;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Figures side by side: a line for each lock or setting, and a cell for each column. */
record Table(String section, String name, String title, List<String> columns, List<Line> lines)
    implements Entry {
  record Line(String label, List<Cell> cells) {}

  /** A trial's figure, divided by another trial's if there is a divisor. */
  record Cell(Trial trial, Metric metric, @Nullable Trial divisor) {
    Cell(Trial trial, Metric metric) {
      this(trial, metric, null);
    }

    Estimate in(Results results) {
      Estimate figure = results.get(trial, metric);
      return divisor == null ? figure : figure.over(results.get(divisor, metric));
    }

    Stream<Reading> readings() {
      return Stream.concat(Stream.of(trial), Stream.ofNullable(divisor))
          .map(t -> new Reading(t, metric));
    }
  }

  @Override
  public Stream<Reading> readings() {
    return lines.stream().flatMap(line -> line.cells.stream()).flatMap(Cell::readings);
  }

  String grid(Results results) {
    return Grid.of(
        prepend("`" + name + "`", columns.stream()),
        lines.stream()
            .map(
                line ->
                    prepend(
                        line.label, line.cells.stream().map(cell -> cell.in(results).toString()))));
  }

  private static List<String> prepend(String first, Stream<String> rest) {
    return Stream.concat(Stream.of(first), rest).toList();
  }
}
