package org.fuellock.agent;

import static org.fuellock.agent.Launch.AGENT;
import static org.fuellock.agent.Launch.CLASS_PATH;
import static org.fuellock.agent.Launch.HANG_REPORT;
import static org.fuellock.agent.Launch.assertShows;
import static org.fuellock.agent.Launch.count;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.util.List;
import org.fuellock.programs.Suite;
import org.fuellock.testing.ChildJvm;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A hung test fails with the report, and the suite goes on. */
class SuiteTest {
  private static final List<String> PARALLEL =
      List.of(
          "-Djunit.jupiter.execution.parallel.enabled=true",
          "-Djunit.jupiter.execution.parallel.mode.default=concurrent",
          "-Djunit.jupiter.execution.parallel.config.strategy=fixed",
          "-Djunit.jupiter.execution.parallel.config.fixed.parallelism=4");

  private static final List<String> RESULTS =
      List.of(
          "a_latch: ProgressViolation Standstill: * waits for a CountDownLatch",
          "b_lockCycle: ProgressViolation Deadlock: ",
          "c_theLockAndTheHelperAreFree: passed",
          "d_uninterruptibleJoin: ProgressViolation Standstill: * waits for a CompletableFuture",
          "e_joinsAMonitorCycle: ProgressViolation Deadlock: * waits for the monitor of",
          "f_leavesStuckThreadsBehind: passed",
          "g_slowButPasses: passed",
          "h_hangsUnderALongTimeout: ProgressViolation Standstill: * waits for a permit",
          "i_expectsATimeout: passed",
          "j_timesOut: TimeoutException * + AttachedWarning Stall warning: *thread \"sleeper\" sleeps at Suite$Mixed.*. Meanwhile * joins thread \"sleeper\" at Suite$Mixed.j_timesOut(",
          "BrokenSetUp: ProgressViolation Standstill: * waits for an item",
          "oldHang: ProgressViolation Pool starvation",
          "oldHangUnderATimeout: ProgressViolation Standstill",
          "oldPass: passed");

  @Test
  void junit5() throws Exception {
    assertResults(run(CLASS_PATH, List.of(), "Mixed", "BrokenSetUp", "Vintage"));
  }

  @Test
  @Tag("slow")
  void ofTestsThatRunTogetherOnlyThoseThatHangFail() throws Exception {
    String results = run(junit6Path(), PARALLEL, "Together").assertSucceeded().out();

    assertShows("hangsWithTheLock: ProgressViolation Standstill", results);
    assertShows("starves: ProgressViolation Pool starvation", results);
    assertShows("needsTheLock: passed", results);
    assertShows("isSlow: passed", results);
    assertEquals(2, count(results, "ProgressViolation"), results);
  }

  @Test
  @Tag("slow")
  void junit6InParallel() throws Exception {
    assertResults(run(junit6Path(), PARALLEL, "Mixed", "BrokenSetUp", "Vintage"));
  }

  @Test
  @Tag("slow")
  void junit5InParallel() throws Exception {
    assertResults(run(CLASS_PATH, PARALLEL, "Mixed", "BrokenSetUp", "Vintage"));
  }

  @Test
  @Tag("slow")
  void junit6() throws Exception {
    assertResults(run(junit6Path(), List.of(), "Mixed", "BrokenSetUp", "Vintage"));
  }

  @Test
  @Tag("slow")
  void aCycleThatWasLeftBehindFailsNoLaterTest() throws Exception {
    ChildJvm jvm = run(CLASS_PATH, List.of(), "LeftOverCycle").assertSucceeded();

    assertShows("b_runsWhileThatIsFound: passed", jvm.out());
    assertEquals(1, count(jvm.err(), HANG_REPORT), jvm::err);
  }

  @Test
  @Tag("slow")
  void busyWaitsFuelAndInversionsFailTheirOwnTests() throws Exception {
    List<String> strict = List.of("-Dfuellock.fuel=100000", "-Dfuellock.order=throw");
    String results = run(CLASS_PATH, strict, "Strict").assertSucceeded().out();
    assertShows("a_spins: ProgressViolation Standstill: * polls Suite.Strict.never", results);
    assertShows("b_pollsAndSwallowsInterrupts: ProgressViolation Standstill: * polls", results);
    assertShows("c_catchesEverything: ProgressViolation Out of fuel: the test on", results);
    assertShows(
        "d_loopsOnAnotherThread: ProgressViolation Out of fuel: thread \"looper\"", results);
    assertShows("e_inverts: ProgressViolation Possible deadlock", results);
    assertShows("f_invertsWhereNobodyLooks: ProgressViolation Possible deadlock", results);
    assertShows("g_hasItsOwnFuelAndTheLocksAreFree: passed", results);
  }

  @Test
  void aPassingRunNamesTheTestThatUsedTheMostFuel() throws Exception {
    ChildJvm jvm = run(CLASS_PATH, List.of("-Dfuellock.fuel=measure"), "Light").assertSucceeded();
    assertShows("The most that a test used was 70*, by *[method:large()].", jvm.err());
  }

  @Test
  void aTestThatCannotBeFreedHaltsTheJvm() throws Exception {
    ChildJvm jvm = run(CLASS_PATH, List.of(), "Unfreeable");

    assertShows("cannot be freed", Launch.hangReport(jvm));
    assertShows("blockedOnAMonitor: ProgressViolation Deadlock: ", jvm.out());
  }

  @Test
  @Tag("slow")
  void underNestedSuitesEachHangFailsItsOwnTest() throws Exception {
    String results = run(junit6Path(), List.of(), "OuterSuite").assertSucceeded().out();

    assertShows("swallowsItsInterrupt: ProgressViolation Standstill", results);
    assertShows("Swallowing: ProgressViolation Standstill", results);
    assertEquals(2, count(results, "ProgressViolation"), results);
  }

  @Test
  @Tag("slow")
  void aWaitForAnEndedHolderFailsOnlyATestThatWaitsForIt() throws Exception {
    String results = run(CLASS_PATH, List.of(), "BlockedHelpers").assertSucceeded().out();

    assertShows("a_leavesAHelperBlocked: passed", results);
    assertShows("b_findsItStillBlocked: passed", results);
    assertShows("c_waitsForIt: ProgressViolation * would wait for ever", results);
    assertShows("d_startsACycle: ProgressViolation Deadlock", results);
  }

  private static void assertResults(ChildJvm jvm) {
    jvm.assertSucceeded();
    RESULTS.forEach(result -> assertShows(result, jvm.out()));
    assertEquals(8, count(jvm.out(), "ProgressViolation"), jvm::out);
    assertEquals(
        8, jvm.err().lines().filter(line -> line.startsWith(HANG_REPORT)).count(), jvm::err);
  }

  private static String junit6Path() throws Exception {
    return Launch.tool("junit6.jar") + File.pathSeparator + Launch.locationOf(Suite.class);
  }

  private static ChildJvm run(String classPath, List<String> options, String... classes)
      throws Exception {
    return Launch.java(
        List.of(AGENT, "-cp", classPath),
        options,
        List.of(Suite.class.getName()),
        List.of(classes));
  }
}
