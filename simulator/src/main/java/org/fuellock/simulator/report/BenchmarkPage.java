package org.fuellock.simulator.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads measured rows from a page that the benchmarks generated. */
final class BenchmarkPage {
  /**
   * Work is in xorshift steps, throughput in millions a second, and the ratio ours ÷ the peer's.
   */
  record Measured(
      int threads, int inside, int outside, double peerThroughput, double ratio, String printed) {}

  private final Path path;
  private final List<String> lines;

  BenchmarkPage(Path path) throws IOException {
    if (!Files.isRegularFile(path)) {
      throw new IllegalArgumentException("there is no benchmark page at " + path);
    }
    this.path = path;
    this.lines = Files.readAllLines(path);
  }

  String cpu() {
    return line("- CPU: ").substring("- CPU: ".length());
  }

  /** Reads a line that begins {@code | `name` | load | ours | peer's | ratio |}. */
  Measured row(String name) {
    List<String> cells =
        Arrays.stream(line("| `" + name + "`").split("\\|", -1)).map(String::strip).toList();
    if (cells.size() < 6) {
      throw new IllegalArgumentException(path + ": row " + name + " has too few columns");
    }
    MatchResult work = find("work (\\d+)/(\\d+)", cells.get(2));
    MatchResult ratio = find("(\\d+\\.?\\d*)[^*]*", cells.get(5));
    return new Measured(
        Integer.parseInt(find("(\\d+) threads", cells.get(2)).group(1)),
        Integer.parseInt(work.group(1)),
        Integer.parseInt(work.group(2)),
        Double.parseDouble(find("\\d+\\.?\\d*", cells.get(4)).group()),
        Double.parseDouble(ratio.group(1)),
        ratio.group());
  }

  private String line(String start) {
    return lines.stream()
        .filter(line -> line.startsWith(start))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(path + " has no line " + start));
  }

  private MatchResult find(String regex, String cell) {
    Matcher matcher = Pattern.compile(regex).matcher(cell);
    if (!matcher.find()) {
      throw new IllegalArgumentException(path + ": \"" + cell + "\" has no " + regex);
    }
    return matcher;
  }
}
