package org.fuellock.agent;

import static org.fuellock.agent.Launch.AGENT;
import static org.fuellock.agent.Launch.CLASS_PATH;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.fuellock.programs.Generated;
import org.fuellock.programs.Generated.Fault;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.Slow;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A random correct program gets no hang report, and the same with a planted fault gets that
 * fault's.
 */
@Slow
class GeneratedTest {
  /** Those of a short program. */
  private static final int FAULTS = Fault.values().length - 2;

  static IntStream few() {
    return IntStream.range(0, FAULTS);
  }

  static IntStream many() {
    return IntStream.range(FAULTS, Integer.getInteger("agent.seeds", 40));
  }

  @ParameterizedTest
  @MethodSource("few")
  void eachFaultOnce(int seed) throws Exception {
    Launch.assertUndisturbed(run(Fault.NONE, seed));
    Fault fault = List.of(Fault.values()).get(1 + seed % FAULTS);
    String report = Launch.hangReport(run(fault, seed));
    assertTrue(Launch.headline(report).matches(headlineOf(fault)), () -> fault + " gave " + report);
    // Both latch faults have one headline. Only a job that waits is stuck at the planted line,
    // and the report shows that job unless it blames a full pool.
    boolean stuckAtFault = report.contains("Generated.commit(");
    if (fault == Fault.SKIPS_ITS_COUNT_DOWN) {
      assertFalse(stuckAtFault, report);
    } else if (fault == Fault.WAITS_FOR_THE_LAST_JOB) {
      assertTrue(stuckAtFault || report.contains("cannot start because"), report);
    }
  }

  private static String headlineOf(Fault fault) {
    return switch (fault) {
      case NONE, DROPS_A_HAND_OVER -> throw new IllegalArgumentException();
      case SKIPS_ITS_COUNT_DOWN, WAITS_FOR_THE_LAST_JOB ->
          "Standstill: [^;]* waits for a CountDownLatch with a count of 1; .*";
      case THROWS_BEFORE_COMPLETING -> "Standstill: .* java.lang.IllegalStateException: planted\\.";
      case KEEPS_A_LOCK ->
          ".* would wait for ever for ReentrantLock@.* ended without unlocking it\\.";
      case UPGRADES_A_READ_LOCK ->
          "Deadlock: .* asks for the write lock of .* while it holds the read lock\\.";
    };
  }

  @ParameterizedTest
  @MethodSource("many")
  void manySeeds(int seed) throws Exception {
    eachFaultOnce(seed);
  }

  static IntStream longOnes() {
    return IntStream.range(0, Integer.getInteger("agent.longSeeds", 4));
  }

  /** A long program outlasts a heap dump, beside a heartbeat. */
  @ParameterizedTest
  @MethodSource("longOnes")
  void onlyAHandOverThatWasDroppedIsReported(int seed) throws Exception {
    Launch.assertUndisturbed(runLong(Fault.NONE, seed));

    String report = Launch.hangReport(runLong(Fault.DROPS_A_HAND_OVER, seed));
    Launch.assertFirstLine("Unreachable wait: thread \"forsaken\" *", report);
    assertEquals(1, Launch.count(report, "Thread \""), report);
    assertFalse(report.contains("more like it"), report);
  }

  private static ChildJvm runLong(Fault fault, int seed) throws Exception {
    return Launch.java(
        List.of(AGENT + "=hang=strict", "-cp", CLASS_PATH, Generated.class.getName()),
        List.of(fault.name(), "" + seed, "long"));
  }

  private static ChildJvm run(Fault fault, int seed) throws Exception {
    return Launch.java(
        List.of(AGENT, "-cp", CLASS_PATH, Generated.class.getName(), fault.name(), "" + seed));
  }
}
