package org.fuellock.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fuellock.bench.loads.VirtualThreads;
import org.fuellock.locks.Topology;

/** The rows and tables to fill in. */
record Plan(List<Row> rows, List<Table> tables) {
  private static final int FORKS_FOR_A_FLOOR = 3;
  private static final int OTHER_FORKS = 2;

  static Plan of(Topology machine, boolean withMatrix) {
    List<Table> tables = new ArrayList<>(Tables.headline(machine));
    if (withMatrix) {
      tables.addAll(Tables.matrix());
    }
    return new Plan(Rows.all(machine, VirtualThreads.areAvailable()), tables);
  }

  /** Keeps what is named, or is in a section that is. A {@code *} stands for any text. */
  Plan select(List<String> names) {
    for (String name : names) {
      Plan named = matching(List.of(name));
      if (named.rows.isEmpty() && named.tables.isEmpty()) {
        throw new IllegalArgumentException(
            name.equals("virtual")
                ? "virtual threads need JDK 21 or later"
                : "no section, row or table is called \"" + name + "\"; --list shows them");
      }
    }
    return matching(names);
  }

  private Plan matching(List<String> names) {
    Predicate<String> wanted =
        Pattern.compile(
                names.stream()
                    .map(name -> Pattern.quote(name).replace("*", "\\E.*\\Q"))
                    .collect(Collectors.joining("|")))
            .asMatchPredicate();
    return new Plan(
        rows.stream().filter(r -> wanted.test(r.section()) || wanted.test(r.name())).toList(),
        tables.stream().filter(t -> wanted.test(t.section()) || wanted.test(t.name())).toList());
  }

  /** Each trial once, next to its peers, with the number of forks that it gets. */
  Map<Trial, Integer> forks(Arguments arguments) {
    int all = arguments.forks();
    int floors = arguments.floorForks() > 0 ? arguments.floorForks() : all;
    int underAFloor = floors > 0 ? floors : FORKS_FOR_A_FLOOR;
    int otherwise = all > 0 ? all : OTHER_FORKS;
    Map<Trial, Integer> forks = new LinkedHashMap<>();
    for (Row row : rows) {
      int count = row.hasFloor() ? underAFloor : otherwise;
      row.trials().forEach(trial -> forks.merge(trial, count, Math::max));
    }
    tables.stream().flatMap(Table::trials).forEach(trial -> forks.putIfAbsent(trial, otherwise));
    return forks;
  }
}
