package org.fuellock.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The figures behind a page, from one run of the launcher or several. Each row and table keeps its
 * own copy of what it reads, so a ratio never mixes sittings, even where rows share a trial.
 */
final class Sittings {
  private static final String FILE = "figures.properties";
  private static final String HOST = "host";

  private final Properties saved = new Properties();

  /** Starts with none. */
  Sittings(String host) {
    saved.setProperty(HOST, host);
  }

  /** Goes on from those in a folder, if it has any. They must be from the same host. */
  static Sittings resume(Path folder, String host) throws IOException {
    Sittings sittings = new Sittings(host);
    Path file = folder.resolve(FILE);
    if (Files.exists(file)) {
      try (Reader in = Files.newBufferedReader(file, UTF_8)) {
        sittings.saved.load(in);
      }
    }
    String before = sittings.host();
    if (!host.equals(before)) {
      throw new IllegalArgumentException(
          "cannot add to %s: it was measured on\n%s\nand this is\n%s"
              .formatted(folder, before, host));
    }
    return sittings;
  }

  /** Replaces the figures of the plan's rows and tables. */
  void add(String description, Plan plan, Results results) {
    saved.setProperty("sitting." + descriptions().size(), description);
    for (Entry entry : plan.entries()) {
      for (Entry.Reading reading : entry.readings().toList()) {
        String forks =
            Arrays.stream(results.forks(reading.trial(), reading.metric()))
                .mapToObj(Double::toString)
                .collect(Collectors.joining(" "));
        saved.setProperty(key(entry, reading.trial(), reading.metric()), forks);
      }
    }
  }

  void save(Path folder) throws IOException {
    try (Writer out = Files.newBufferedWriter(folder.resolve(FILE), UTF_8)) {
      saved.store(out, "The figure of each fork, for --add");
    }
  }

  String host() {
    return saved.getProperty(HOST);
  }

  /** Oldest first. */
  List<String> descriptions() {
    return IntStream.iterate(0, i -> saved.containsKey("sitting." + i), i -> i + 1)
        .mapToObj(i -> saved.getProperty("sitting." + i))
        .toList();
  }

  boolean cover(Entry entry) {
    return entry.readings().allMatch(r -> saved.containsKey(key(entry, r.trial(), r.metric())));
  }

  Results of(Entry entry) {
    return (trial, metric) ->
        Arrays.stream(saved.getProperty(key(entry, trial, metric)).split(" "))
            .mapToDouble(Double::parseDouble)
            .toArray();
  }

  private static String key(Entry entry, Trial trial, Metric metric) {
    return entry.name() + "|" + trial + "|" + metric;
  }
}
