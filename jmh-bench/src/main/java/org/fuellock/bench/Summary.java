package org.fuellock.bench;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What the console shows of a sitting: a line for each row, the tables, and the floors missed. */
final class Summary {
  private Summary() {}

  static String of(Plan plan, Results results) {
    StringBuilder text = new StringBuilder();
    plan.tables().forEach(table -> text.append(table.grid(results)));
    if (plan.rows().isEmpty()) {
      return text.toString();
    }
    text.append(line("row", "ours", "peer", "", "ours ÷ peer", ""));
    plan.rows().forEach(row -> text.append(line(row, results)));
    List<String> misses = plan.rows().stream().flatMap(row -> misses(row, results)).toList();
    text.append("\nFloors missed: " + misses.size() + "\n");
    misses.forEach(miss -> text.append("  " + miss + "\n"));
    return text.toString();
  }

  private static String line(Row row, Results results) {
    List<Row.Comparison> all = row.metrics().stream().map(m -> row.compare(m, results)).toList();
    Row.Comparison main = all.get(0);
    StringBuilder others = new StringBuilder();
    for (Row.Comparison other : all.subList(1, all.size())) {
      others.append(other.metric().label() + " " + other.ratio() + "  ");
    }
    return line(
        row.name(),
        Estimate.format(main.ours().value()),
        Estimate.format(main.peer().value()),
        main.metric().unit(),
        main.ratio().toString(),
        others.toString());
  }

  private static String line(String... cells) {
    return String.format(Locale.ROOT, "%-22s %9s %9s %-9s %-17s %s", (Object[]) cells)
            .stripTrailing()
        + "\n";
  }

  static Stream<String> misses(Row row, Results results) {
    return row.floors().stream()
        .flatMap(floor -> floor.miss(row.compare(floor.metric(), results)).stream())
        .map(miss -> row.name() + ": " + miss);
  }
}
