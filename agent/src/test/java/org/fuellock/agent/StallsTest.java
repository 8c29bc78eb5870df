package org.fuellock.agent;

import static org.fuellock.agent.Launch.AGENT;
import static org.fuellock.agent.Launch.CLASS_PATH;
import static org.fuellock.agent.Launch.assertAsAnnotated;
import static org.fuellock.agent.Launch.assertFirstLine;
import static org.fuellock.agent.Launch.assertShows;
import static org.fuellock.agent.Launch.assertUndisturbed;
import static org.fuellock.agent.Launch.count;
import static org.fuellock.agent.Launch.hangReport;
import static org.fuellock.agent.Launch.hangs;
import static org.fuellock.agent.Launch.nameOf;
import static org.fuellock.agent.Launch.program;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.fuellock.programs.Causes;
import org.fuellock.programs.Kit;
import org.fuellock.programs.Progress;
import org.fuellock.programs.Stalls;
import org.fuellock.programs.Suite;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ChildProcess;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Which threads get a stall warning, what it says, and what {@code hang=strict} makes of it. */
@Slow
class StallsTest {
  private static final String LIMIT = "-Dfuellock.stall=600ms";
  private static final String STRICT = "-Dfuellock.hang=strict";

  static Stream<Named<Method>> stalls() {
    return hangs(Stalls.class);
  }

  static Stream<Named<Method>> causes() {
    return hangs(Causes.class);
  }

  static Stream<Named<Method>> progress() {
    return Launch.programs(Progress.class, method -> !Modifier.isPrivate(method.getModifiers()));
  }

  @ParameterizedTest
  @MethodSource("stalls")
  void aStallGetsOneWarning(Method stall) throws Exception {
    List<String> arguments =
        List.of(
            "-Dfuellock.stall=1s",
            "-cp",
            CLASS_PATH,
            Kit.class.getName(),
            nameOf(stall),
            "heartbeat");
    try (ChildProcess jvm = HungJvms.start(arguments)) {
      String warning = HungJvms.firstMessage(jvm);
      assertFirstLine("fuellock: Stall warning: after 1 s, *", warning);
      assertAsAnnotated(stall, warning);
      assertFalse(
          warning.contains("org.fuellock.agent.") || warning.contains("Kit.lambda$heartbeat"),
          warning);
      assertFalse(jvm.process().waitFor(1200, TimeUnit.MILLISECONDS), jvm.err());
      assertEquals(1, count(jvm.err(), "fuellock: "), jvm.err());
    }
  }

  @ParameterizedTest
  @MethodSource("progress")
  void progressAndIdlenessGetNone(Method correct) throws Exception {
    assertUndisturbed(program(List.of(LIMIT, STRICT), nameOf(correct), "heartbeat"));
  }

  @ParameterizedTest
  @MethodSource("causes")
  void aCertainHangNamesItsCause(Method hang) throws Exception {
    assertAsAnnotated(hang, hangReport(program(List.of(), nameOf(hang))));
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void pinnedCarriersAreInTheHeadline() throws Exception {
    String report = hangReport(program(List.of(), "Causes.everyCarrierIsPinned"));
    assertFirstLine("*; every carrier is pinned at Causes$Gate.<clinit>(*", report);
    assertShows("What to do: do not wait where a virtual thread is pinned", report);
  }

  @ParameterizedTest
  @CsvSource({
    "sleepsAndCounts, polls in a loop",
    "aWorkerOutlivesMain, has not exited",
    "aJobPollsForOneItemAfterMain, polls in a loop"
  })
  void strictHaltsForMainAndForTheExit(String name, String words) throws Exception {
    ChildJvm jvm = program(List.of(LIMIT, STRICT), "Stalls." + name, "heartbeat");
    assertEquals(70, jvm.exitCode(), jvm::err);
    assertFirstLine("fuellock: Stall warning: *" + words + "*", jvm.err());
  }

  @Test
  void strictFailsEachStalledTestAndTheSuiteGoesOn() throws Exception {
    String results = suite("Stalled", STRICT).assertSucceeded().out();
    assertShows("a_polls: ProgressViolation Stall warning: * polls in a loop at", results);
    assertShows("b_readsASocket: ProgressViolation Stall warning: * reads from", results);
    assertShows(
        "c_ignoresInterrupts: ProgressViolation Stall warning: *CompletableFuture", results);
    assertShows("d_worksForEver: ProgressViolation Stall warning: after 6 s in one test", results);
    assertShows("e_makesProgress: passed", results);
  }

  @Test
  void strictHaltsForATestThatCannotBeFreed() throws Exception {
    ChildJvm jvm = suite("StalledForGood", STRICT);
    assertEquals(70, jvm.exitCode(), jvm::err);
    assertShows("swallowsEverything: ProgressViolation Stall warning: ", jvm.out());
  }

  @Test
  void aTestThatStallsBesideADeadlockFailsWithItsReport() throws Exception {
    String results = suite("BehindASocket", "-Dfuellock.hang=fail").assertSucceeded().out();
    assertShows("b_readsASocket: ProgressViolation Deadlock: * waits for the monitor", results);
    assertShows("c_runs: passed", results);
  }

  private static ChildJvm suite(String name, String hang) throws Exception {
    return Launch.java(List.of(AGENT, LIMIT, hang, "-cp", CLASS_PATH, Suite.class.getName(), name));
  }
}
