package org.fuellock.locks;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TopologyTest {
  @Test
  void supplierIsAskedEveryTime() {
    Topology topology = Topology.of(3, new AtomicInteger()::getAndIncrement);
    assertArrayEquals(
        new int[] {0, 1, 2, 0}, IntStream.generate(topology::currentCohort).limit(4).toArray());
  }

  @ParameterizedTest
  @CsvSource({"-1, 2", "3, 0", "2147483647, 1", "-2147483648, 1"})
  void answerOutOfRangeWraps(int answer, int cohort) {
    assertEquals(cohort, Topology.of(3, () -> answer).currentCohort());
  }

  @Test
  void supplierThatThrowsMeansCohortZero() {
    assertEquals(0, Topology.of(2, () -> Integer.parseInt("no number")).currentCohort());
  }

  @Test
  void oneCohortAsksNobody() {
    assertEquals(0, Topology.of(1, () -> fail("asked")).currentCohort());
  }

  @Test
  void badArgumentsAreNamed() {
    assertEquals(
        "cohorts must be at least 1, but is 0",
        assertThrows(IllegalArgumentException.class, () -> Topology.of(0, () -> 0)).getMessage());
    assertEquals(
        "current",
        assertThrows(NullPointerException.class, () -> Topology.of(2, null)).getMessage());
    assertEquals(
        "root",
        assertThrows(NullPointerException.class, () -> Topology.fromSysfs(null)).getMessage());
  }

  @Test
  void systemIsWorkedOutOnce() {
    assertSame(Topology.system(), Topology.system());
  }

  @Test
  void detectionReadsSysOnLinuxAlone() {
    assertEquals(
        Topology.fromSysfs(Path.of("/sys")).toString(), Topology.detect("Linux").toString());
    assertEquals(
        "Topology[1 cohort: no detection on Mac OS X; current CPU not needed]",
        Topology.detect("Mac OS X").toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"single", "off", "0-63"})
  void propertyCanAskForOneCohort(String value) {
    Topology topology = Topology.configured(value);
    assertEquals(1, topology.cohorts());
    assertTrue(topology.toString().contains("set by fuellock.topology"), topology::toString);
  }

  @Test
  void listedCohortsKeepTheirOrderAndOtherCpusAreInTheFirst() {
    Topology topology = Topology.configured("4-5; 0,2 ;7");
    assertEquals(3, topology.cohorts());
    assertArrayEquals(
        new int[] {0, 1, 0, 1, 0, 0, 0, 0, 2, 0},
        IntStream.rangeClosed(-1, 8).map(topology::cohortOfCpu).toArray());
    assertTrue(topology.toString().contains("3 cohorts: CPUs 4-5;0,2;7"), topology::toString);
  }

  @Test
  void threadOnAnUnlistedCpuIsInTheFirstCohort() {
    assertEquals(0, Topology.configured("16382;16383").currentCohort());
  }

  @ParameterizedTest
  @CsvSource({
    "numa, not a list",
    "'', cohort 0 has no CPU",
    "0;, cohort 1 has no CPU",
    "0-4;4-7, CPU 4 is in two cohorts",
    "3-1, runs backwards",
    "0-2000000000, not below 16384"
  })
  void malformedPropertyIsExplained(String value, String cause) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> Topology.configured(value)).getMessage();
    for (String part :
        List.of("fuellock.topology", '"' + value + '"', cause, "auto, single, off")) {
      assertTrue(message.contains(part), message);
    }
  }

  @Test
  @ErasedOnly
  void malformedPropertyIsRefusedByEveryCall() throws Exception {
    ChildJvm.run(List.of("-Dfuellock.topology=numa"), RefusedTwice.class).assertSucceeded();
  }

  @Test
  @ErasedOnly
  void oneCohortLoadsNoLookUp() throws Exception {
    String loaded =
        ChildJvm.run(List.of("-Dfuellock.topology=0-63", "-verbose:class"), LookUp.class)
            .assertSucceeded()
            .out();
    assertTrue(loaded.contains(Topology.class.getName() + " "));
    for (String name : List.of("CurrentCpu", "SchedGetCpu", "ProcStat")) {
      Class<?> type = Class.forName("org.fuellock.locks.internal.cpu." + name);
      assertFalse(loaded.contains(type.getName()), type::getName);
    }
  }

  @Test
  @ErasedOnly
  void interruptedThreadDetectsTheSameMachine() throws Exception {
    String out = ChildJvm.run(List.of(), LookUp.class).assertSucceeded().out();
    // Which route is taken depends on a JVM's flags, so compare up to there.
    String found = Topology.configured("auto").toString().replaceFirst("; current CPU.*", "");
    assertTrue(out.startsWith(found + "; current CPU"), out);
  }

  static final class RefusedTwice {
    public static void main(String[] args) {
      assertThrows(IllegalArgumentException.class, Topology::system);
      assertThrows(IllegalArgumentException.class, Topology::system);
    }
  }

  static final class LookUp {
    public static void main(String[] args) {
      Thread.currentThread().interrupt();
      System.out.println(Topology.system() + " " + Topology.system().currentCohort());
      assertTrue(Thread.interrupted());
    }
  }
}
