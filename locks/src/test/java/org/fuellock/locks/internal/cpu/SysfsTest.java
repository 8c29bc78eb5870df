package org.fuellock.locks.internal.cpu;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.fuellock.locks.Topology;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SysfsTest {
  private FakeSysfs machine;

  @BeforeEach
  void emptyMachine(@TempDir Path root) {
    machine = new FakeSysfs(root);
  }

  @Test
  void cohortSharesBothNodeAndL3() throws IOException {
    crossedMachine();
    assertCohortsOfCpus("0123");
    assertSays("CPUs 0;1;2;3 from " + machine.root() + " (NUMA nodes: 2, L3 caches: 2)");
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "2, 2", "4, 2", "8, 8", "32, 2"})
  void manySmallCachesDoNotDivideANode(int sharing, int cohorts) throws IOException {
    machine.online("0-63").node(0, "0-31").node(1, "32-63");
    for (int first = 0; first < 64; first += sharing) {
      machine.l3(first + "-" + (first + sharing - 1));
    }
    assertCohortsOfCpus(
        IntStream.range(0, 64).mapToObj(cpu -> "" + cpu / (64 / cohorts)).collect(joining()));
  }

  @Test
  void smallCachesJoinEachOtherAndNotALargeOne() throws IOException {
    machine.online("0-8").l3("0-5").l3("6").l3("7").l3("8");
    assertCohortsOfCpus("000000111");
    assertSays("L3 caches: 4, the smallest ignored");
  }

  @Test
  void cohortsAreNumberedByLowestCpuWhateverTheNodeNumbers() throws IOException {
    machine.online("0-8").node(250, "0-3,8").node(4, "4-7").node(1, "");
    assertCohortsOfCpus("000011110");
    assertSays("NUMA nodes: 2,");
  }

  @Test
  void cpuInSeveralNodesBelongsToTheNumericallyLowest() throws IOException {
    machine.online("0-3").node(10, "0-3").node(9, "2-3");
    assertCohortsOfCpus("0011");
  }

  @Test
  void noNodeAndNoL3AreValuesToo() throws IOException {
    machine.online("0-5").node(0, "0-3").l3("0-1");
    assertCohortsOfCpus("001122");
  }

  @Test
  void offlineCpusFormNoCohort() throws IOException {
    machine.online("1-2").node(0, "0").node(1, "1").node(2, "2-3");
    assertCohortsOfCpus("0010");
  }

  @Test
  void withoutAnOnlineListTheNodesCpusAreOnline() throws IOException {
    machine.node(0, "0").node(1, "2-3");
    assertCohortsOfCpus("0011");
  }

  @Test
  void listIsPreferredAndMaskIsTheFallback() throws IOException {
    machine.online("0-3").node(0, "0").write("node/node0/cpumap", "f");
    machine.write("node/node1/cpumap", "00000000,00000006");
    assertCohortsOfCpus("0112");
  }

  @Test
  void l3IsFoundByItsLevelNotItsIndex() throws IOException {
    machine.online("0-2");
    for (int cpu = 0; cpu < 3; cpu++) {
      String cache = "cpu/cpu" + cpu + "/cache/";
      machine.write(cache + "index2/level", "3");
      machine.write(cache + "index2/shared_cpu_map", cpu == 1 ? "2" : "5");
      machine.write(cache + "index3/level", "4").write(cache + "index3/shared_cpu_map", "7");
    }
    assertCohortsOfCpus("010");
  }

  @Test
  void cpuNumbersMayExceedTheCpuCount() throws IOException {
    machine.online("3,700").node(0, "3").node(1, "700");
    assertCohortsOfCpus("0".repeat(700) + "1");
  }

  @Test
  void missingTreeIsOneCohort() {
    machine = new FakeSysfs(machine.root().resolve("absent"));
    assertCohortsOfCpus("00");
    assertSays("no CPUs found in " + machine.root());
  }

  @ParameterizedTest
  @CsvSource({
    "cpu/online, the online list, 0123",
    "node/node1/cpulist, NUMA nodes, 0101",
    "cpu/cpu2/cache/index3/level, L3 caches, 0011",
    "cpu/cpu2/cache/index3/shared_cpu_list, L3 caches, 0011"
  })
  void badFileDiscardsItsSourceAndIsNamed(String file, String source, String cohorts)
      throws IOException {
    crossedMachine();
    String fault = "ignored " + source + ": " + machine.path(file);
    for (String content : new String[] {"0-2000000000", "\0\u00ff?", "0,".repeat(1 << 20) + "0"}) {
      machine.write(file, content);
      assertCohortsOfCpus(cohorts);
      assertSays(fault);
    }
    Files.delete(machine.path(file));
    Files.createDirectory(machine.path(file));
    assertCohortsOfCpus(cohorts);
    assertSays(fault + ": not a regular file");
  }

  @Test
  void l3ThatNamesNoCpusSplitsNothingOff() throws IOException {
    machine.online("0-1").l3("0-1");
    Files.delete(machine.path("cpu/cpu1/cache/index3/shared_cpu_list"));
    assertCohortsOfCpus("00");
    assertSays("names no CPUs");
  }

  @Test
  void fileInPlaceOfADirectoryIsNamed() throws IOException {
    machine.online("0-1").l3("0").l3("1").write("node", "0");
    assertCohortsOfCpus("01");
    assertSays(machine.path("node") + ": not a readable directory");
  }

  @Test
  void treeMayBeInAnArchive() throws IOException {
    Path archive = machine.root().resolve("sys.zip");
    try (FileSystem zip = FileSystems.newFileSystem(archive, Map.of("create", "true"))) {
      machine = new FakeSysfs(zip.getPath("/"));
      crossedMachine();
      assertCohortsOfCpus("0123");
    }
  }

  /** Nodes and caches cut across each other, so the cohorts show which of them were heeded. */
  private void crossedMachine() throws IOException {
    machine.online("0-3").node(0, "0-1").node(1, "2-3").l3("0,2").l3("1,3");
  }

  /** Takes one digit for each CPU from 0: its cohort. */
  private void assertCohortsOfCpus(String digits) {
    Topology topology = Topology.fromSysfs(machine.root());
    String actual =
        IntStream.range(0, digits.length())
            .mapToObj(cpu -> "" + topology.cohortOfCpu(cpu))
            .collect(joining());
    assertEquals(digits, actual, topology::toString);
    assertEquals(digits.chars().distinct().count(), topology.cohorts(), topology::toString);
  }

  private void assertSays(String words) {
    String description = Topology.fromSysfs(machine.root()).toString();
    assertTrue(description.contains(words), description);
  }
}
