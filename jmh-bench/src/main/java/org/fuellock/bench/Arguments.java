package org.fuellock.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The command line.
 *
 * @param forks 0 to leave it to the plan
 * @param floorForks the same, for the trials of the rows alone
 */
record Arguments(
    List<String> names,
    Path out,
    int forks,
    int floorForks,
    int millis,
    List<String> jvmOptions,
    Set<String> flags) {
  static final String USAGE =
      """
      Usage: Bench [OPTION...] [NAME...]
        NAME             a section, row or table, in which * stands for any text (default: the headline set)
        --list           list the names and run nothing
        --full           add the full matrix
        --out DIR        where to write (default: jmh-bench/target/bench)
        --add            keep the figures already in DIR, and replace only those that are run
        --forks N        forks of each trial (default: 3 in a row, 2 in a table)
        --floor-forks N  forks of each trial in a row, leaving the tables alone
        --millis N       measured time of a fork; its warm-up grows with it (default: 400)
        --jvm OPTION     pass an option to the forks; may be repeated
        --help           show this
      """;

  static Arguments parse(String... args) {
    List<String> names = new ArrayList<>();
    List<String> jvmOptions = new ArrayList<>();
    Set<String> flags = new TreeSet<>();
    Path out = Path.of("jmh-bench", "target", "bench");
    int forks = 0;
    int floorForks = 0;
    int millis = 400;
    for (Iterator<String> rest = List.of(args).iterator(); rest.hasNext(); ) {
      String arg = rest.next();
      switch (arg) {
        case "--list", "--full", "--add", "--help" -> flags.add(arg);
        case "--out" -> out = Path.of(value(arg, rest));
        case "--forks" -> forks = positive(arg, rest);
        case "--floor-forks" -> floorForks = positive(arg, rest);
        case "--millis" -> millis = positive(arg, rest);
        case "--jvm" -> jvmOptions.add(value(arg, rest));
        default -> {
          if (arg.startsWith("-")) {
            throw new IllegalArgumentException("unknown option " + arg + "; --help lists them");
          }
          names.add(arg);
        }
      }
    }
    return new Arguments(names, out, forks, floorForks, millis, jvmOptions, flags);
  }

  private static String value(String option, Iterator<String> rest) {
    if (!rest.hasNext()) {
      throw new IllegalArgumentException(option + " needs a value");
    }
    return rest.next();
  }

  private static int positive(String option, Iterator<String> rest) {
    String value = value(option, rest);
    if (!value.matches("[1-9][0-9]{0,6}")) {
      throw new IllegalArgumentException(
          option + " needs a number from 1 to 9999999, not " + value);
    }
    return Integer.parseInt(value);
  }

  /** The command that repeats this run. It leaves out the folder, which changes no figure. */
  String command() {
    List<String> args = new ArrayList<>(flags);
    if (forks > 0) {
      args.add("--forks " + forks);
    }
    if (floorForks > 0) {
      args.add("--floor-forks " + floorForks);
    }
    args.add("--millis " + millis);
    jvmOptions.forEach(option -> args.add("--jvm " + option));
    args.addAll(names);
    return "mvn -q -Pbench -DskipTests package -Dbench.args='" + String.join(" ", args) + "'";
  }
}
