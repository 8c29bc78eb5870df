package org.fuellock.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fuellock.bench.loads.VirtualThreads;
import org.fuellock.locks.Topology;

/** The rows and tables to fill in. */
record Plan(List<Row> rows, List<Table> tables) {
  private static final int ROW_FORKS = 3;
  private static final int TABLE_FORKS = 2;

  static Plan of(Topology machine, boolean withMatrix) {
    List<Table> tables = new ArrayList<>(Tables.headline(machine));
    if (withMatrix) {
      tables.addAll(Tables.matrix(machine));
    }
    return new Plan(Rows.all(machine, VirtualThreads.areAvailable(), OneCpu.isAvailable()), tables);
  }

  List<Entry> entries() {
    return Stream.<Entry>concat(rows.stream(), tables.stream()).toList();
  }

  Plan keep(Predicate<Entry> wanted) {
    return new Plan(rows.stream().filter(wanted).toList(), tables.stream().filter(wanted).toList());
  }

  /**
   * Keeps what is named, or is in a section that is. A {@code *} stands for any text, and a load's
   * name for all its placements.
   */
  Plan select(List<String> names) {
    for (String name : names) {
      if (matching(List.of(name)).entries().isEmpty()) {
        throw new IllegalArgumentException(whyAbsent(name));
      }
    }
    return matching(names);
  }

  private static String whyAbsent(String name) {
    if (name.equals("virtual")) {
      return "virtual threads need JDK 21 or later";
    }
    if (name.endsWith("@" + Placement.ONE_CPU.suffix) && !OneCpu.isAvailable()) {
      return "rows on one CPU need Linux and a working taskset";
    }
    return "no section, row or table is called \"" + name + "\"; --list shows them";
  }

  private Plan matching(List<String> names) {
    Predicate<String> wanted =
        Pattern.compile(
                names.stream()
                    .map(name -> Pattern.quote(name).replace("*", "\\E.*\\Q"))
                    .collect(Collectors.joining("|", "(", ")(@.*)?")))
            .asMatchPredicate();
    return keep(entry -> wanted.test(entry.section()) || wanted.test(entry.name()));
  }

  /** Each trial once, next to its peers, with the number of forks that it gets. */
  Map<Trial, Integer> forks(Arguments arguments) {
    int all = arguments.forks();
    int ofRows = arguments.floorForks() > 0 ? arguments.floorForks() : all;
    Map<Trial, Integer> forks = new LinkedHashMap<>();
    rows.stream()
        .flatMap(Row::trials)
        .forEach(trial -> forks.put(trial, ofRows > 0 ? ofRows : ROW_FORKS));
    tables.stream()
        .flatMap(Table::trials)
        .forEach(trial -> forks.putIfAbsent(trial, all > 0 ? all : TABLE_FORKS));
    return forks;
  }
}
