package org.fuellock.agent;

import static org.fuellock.agent.Launch.assertAsAnnotated;
import static org.fuellock.agent.Launch.assertFirstLine;
import static org.fuellock.agent.Launch.assertUndisturbed;
import static org.fuellock.agent.Launch.hangReport;
import static org.fuellock.agent.Launch.hangs;
import static org.fuellock.agent.Launch.nameOf;
import static org.fuellock.agent.Launch.program;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Stream;
import org.fuellock.programs.Crowds;
import org.fuellock.programs.Limits;
import org.fuellock.programs.Overrides;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The agent's thread is not misled, blocked or swamped by a program, and keeps nothing of it. */
@Slow
class WatchdogTest {
  static Stream<Named<Method>> disguised() {
    return Stream.concat(hangs(Limits.class), hangs(Overrides.class));
  }

  static Stream<Named<Method>> crowds() {
    return hangs(Crowds.class);
  }

  @ParameterizedTest
  @MethodSource("disguised")
  void aHangIsFoundBehindEndlessLimitsAndOverrides(Method hang) throws Exception {
    assertAsAnnotated(hang, hangReport(program(List.of("-Xverify:all"), nameOf(hang))));
  }

  @ParameterizedTest
  @MethodSource("crowds")
  @EnabledForJreRange(min = JRE.JAVA_25)
  void aDeadlockIsFoundBesideACrowd(Method hang) throws Exception {
    assertAsAnnotated(hang, hangReport(program(List.of(), nameOf(hang))));
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void closingAPoolHasNoLimit() throws Exception {
    assertFirstLine("Standstill: *", hangReport(program(List.of(), "Limits.closesAPool")));
  }

  @Test
  void aRealLimitCountsAfterAnEndlessOne() throws Exception {
    assertUndisturbed(program(List.of(), "Limits.realLimitsAfterEndlessOnes"));
  }

  @Test
  void mainMaySleepForEver() throws Exception {
    ChildJvm jvm = program(List.of(), "Limits.mainSleepsUntilItIsKilled");

    assertEquals("", jvm.err());
    assertEquals(143, jvm.exitCode(), "128 + SIGTERM: it ran until it was told to stop");
  }

  @Test
  void endedThreadsTheirLoadersAndResultsAreCollected() throws Exception {
    assertUndisturbed(program(List.of("-Xmx32m"), "Leaks.noneOutlivesACollection"));
  }
}
