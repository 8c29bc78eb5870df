package org.fuellock.bench;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.fuellock.bench.loads.Moves;
import org.fuellock.locks.Topology;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanTest {
  private static final Plan FULL = Plan.of(Topology.of(1, () -> 0), true);

  @Test
  void namesAreUnique() {
    List<String> names = names(FULL);
    assertEquals(List.copyOf(new LinkedHashSet<>(names)), names);
  }

  @Test
  void selectsByNameSectionAndPattern() {
    assertEquals(List.of("short-8@2cohorts"), names(FULL.select(List.of("short-8@2cohorts"))));
    assertEquals(names(FULL.select(List.of("buffer@*"))), names(FULL.select(List.of("buffer"))));
    assertEquals(
        List.of("erased-spin", "erased-ticket", "bytes"), names(FULL.select(List.of("erasure"))));
    assertEquals(
        List.of("ticket-4", "ticket-12", "ticket-24", "ticket-64", "passes"),
        names(FULL.select(List.of("passes", "ticket-*"))));
  }

  @ParameterizedTest
  @CsvSource({
    "--full, 3, 2",
    "--forks 5, 5, 5",
    "--floor-forks 9, 9, 2",
    "--floor-forks 9 --forks 1, 9, 1"
  })
  void aRowHasItsOwnNumberOfForks(String line, int inARow, int inATable) {
    Arguments arguments = Arguments.parse(line.split(" ", -1));
    assertEquals(Set.of(inARow), Set.copyOf(FULL.select(List.of("lru")).forks(arguments).values()));
    assertEquals(
        Set.of(inATable), Set.copyOf(FULL.select(List.of("passes")).forks(arguments).values()));
    assertTrue(arguments.command().contains(line.split(" --", -1)[0]), arguments.command());
  }

  @Test
  void aLoadRunsInEachPlacementAndSharesItsPeerWhereItCan() {
    List<Row> rows = lru(Topology.of(1, () -> 0), /* canConfine= */ true);
    assertEquals(
        List.of("lru@1cohort", "lru@2cohorts", "lru@1cpu"), rows.stream().map(Row::name).toList());
    assertEquals(List.of("-Dfuellock.topology=0;1"), rows.get(1).ours().placement().jvmOptions());
    assertEquals(rows.get(0).peer(), rows.get(1).peer());
    assertEquals(Placement.ONE_CPU, rows.get(2).peer().trial().placement());
  }

  @Test
  void placementsFollowWhatTheMachineHas() {
    assertEquals(
        List.of("lru@1cohort", "lru@2cohorts", "lru@machine"),
        lru(Topology.of(4, () -> 0), /* canConfine= */ false).stream().map(Row::name).toList());
  }

  private static List<Row> lru(Topology machine, boolean canConfine) {
    return new Plan(Rows.all(machine, true, canConfine), List.of()).select(List.of("lru")).rows();
  }

  @Test
  void badInputIsNamed() {
    assertRefused("\"lur\"", () -> FULL.select(List.of("lru", "lur")));
    assertRefused("--fork", () -> Arguments.parse("--fork", "2"));
    assertRefused("--forks needs a number", () -> Arguments.parse("--forks", "0"));
    assertRefused("--out needs a value", () -> Arguments.parse("--out"));
  }

  @Test
  void severalCohortsMeanTheRealTopologyAndAThreadForEachCpu() {
    Row row = Plan.of(Topology.of(4, () -> 0), false).select(List.of("moves-cohort")).rows().get(0);
    assertEquals("" + Moves.REAL_TOPOLOGY, row.ours().params().get("cohorts"));
    assertEquals(Runtime.getRuntime().availableProcessors(), row.ours().threads());
    assertTrue(row.title().contains("4 real cohorts"), row.title());
  }

  private static void assertRefused(String words, Runnable action) {
    String message = assertThrows(IllegalArgumentException.class, action::run).getMessage();
    assertTrue(message.contains(words), message);
  }

  private static List<String> names(Plan plan) {
    return plan.entries().stream().map(Entry::name).toList();
  }
}
