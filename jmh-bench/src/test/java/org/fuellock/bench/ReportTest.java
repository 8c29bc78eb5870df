package org.fuellock.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fuellock.locks.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final Topology MACHINE = Topology.of(1, () -> 0);
  private static final Plan PLAN =
      new Plan(Rows.all(MACHINE, true, true), Tables.headline(MACHINE));
  private static final String HOST = "- JDK: any";

  @Test
  void aLaterSittingLeavesTheRatiosOfOtherRowsAloneThoughTheyShareAPeer(@TempDir Path folder)
      throws IOException {
    sit(folder, "first", "lru", (trial, metric) -> new double[] {isOurs(trial) ? 6 : 3});
    sit(folder, "second", "lru@1cohort", (trial, metric) -> new double[] {isOurs(trial) ? 5 : 1});

    String page = Files.readString(folder.resolve("README.md"));
    assertEquals(List.of("5", "1", "**5**"), throughput(page, "lru@1cohort"));
    assertEquals(List.of("6", "3", "**2**"), throughput(page, "lru@2cohorts"));
    assertTrue(page.contains("in 2 sittings") && page.contains("- first\n- second\n"), page);
    assertFalse(page.contains("`buffer"), page);
  }

  @Test
  void figuresFromAnotherHostAreNotAddedTo(@TempDir Path folder) throws IOException {
    new Sittings(HOST).save(folder);
    String message =
        assertThrows(IllegalArgumentException.class, () -> Sittings.resume(folder, "- JDK: other"))
            .getMessage();
    assertTrue(message.contains(HOST) && message.contains("- JDK: other"), message);
  }

  @Test
  void theChartNamesTheWorstPlacementForEachFigure(@TempDir Path folder) throws IOException {
    Results results =
        (trial, metric) -> {
          double ours =
              switch (trial.placement()) {
                case ONE_CPU -> 0.6;
                case TWO_COHORTS -> 3.5;
                default -> 1.5;
              };
          return new double[] {isOurs(trial) ? ours : 1};
        };
    sit(folder, "only", "lru", results);
    String words = Files.readString(folder.resolve("ratios.svg")).replaceAll("(<[^>]*>|\\s)+", " ");
    assertTrue(words.contains("8 threads 0.6× 1 CPU 3.5× 2 declared cohorts"), words);
  }

  @Test
  void nothingPublishedSpeaksOfFloors(@TempDir Path folder) throws IOException {
    sit(folder, "only", "*", (trial, metric) -> new double[] {1, isOurs(trial) ? 2 : 9});
    Pattern verdict = Pattern.compile("(?i)\\b(floor|goal|verdict|miss|met\\b|within error)");
    assertTrue(Files.readString(folder.resolve("README.md")).contains("`moves-drop-in`"));
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        assertFalse(verdict.matcher(Files.readString(file)).find(), file::toString);
      }
    }
  }

  private static void sit(Path folder, String description, String name, Results results)
      throws IOException {
    Sittings sittings = Sittings.resume(folder, HOST);
    sittings.add(description, PLAN.select(List.of(name)), results);
    sittings.save(folder);
    new Report(PLAN, sittings).write(folder);
  }

  private static boolean isOurs(Trial trial) {
    return "DROP_IN".equals(trial.params().get("lock"));
  }

  private static List<String> throughput(String page, String row) {
    String line = page.lines().filter(l -> l.contains("`" + row + "`")).findAny().orElseThrow();
    return List.of(line.split(" *\\| *", -1)).subList(3, 6);
  }
}
