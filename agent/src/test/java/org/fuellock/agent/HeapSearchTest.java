package org.fuellock.agent;

import static org.fuellock.agent.Launch.AGENT;
import static org.fuellock.agent.Launch.CLASS_PATH;
import static org.fuellock.agent.Launch.HANG_REPORT;
import static org.fuellock.agent.Launch.assertAsAnnotated;
import static org.fuellock.agent.Launch.assertShows;
import static org.fuellock.agent.Launch.assertUndisturbed;
import static org.fuellock.agent.Launch.count;
import static org.fuellock.agent.Launch.hangReport;
import static org.fuellock.agent.Launch.nameOf;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.fuellock.programs.Kit;
import org.fuellock.programs.Suite;
import org.fuellock.programs.Unreachable;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ChildProcess;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who could end a wait, from real dumps. After each test, no dump may be left on the disk. */
@Slow
class HeapSearchTest {
  private static final int TERMINATED = 128 + 15;
  private static final String STRICT = "-Dfuellock.hang=strict";
  private static final String BOTH_COMPILERS = "-XX:TieredStopAtLevel=4";

  @TempDir Path temporary;
  @TempDir Path files;

  @AfterEach
  void nothingIsLeft() {
    assertArrayEquals(new String[0], temporary.toFile().list());
  }

  static Stream<Named<Method>> unreachable() {
    return Launch.hangs(Unreachable.class);
  }

  @ParameterizedTest
  @MethodSource("unreachable")
  void aWaitThatNobodyCanReachIsAHangBesideAHeartbeat(Method hang) throws Exception {
    assertAsAnnotated(hang, hangReport(besideHeartbeat(nameOf(hang), STRICT, BOTH_COMPILERS)));
  }

  @Test
  void itFailsItsTestBesideAHousekeeper() throws Exception {
    ChildJvm jvm =
        Launch.java(
                List.of(AGENT, "-Djava.io.tmpdir=" + files, "-cp", CLASS_PATH),
                List.of(Suite.class.getName(), "BesideAHousekeeper"))
            .assertSucceeded();

    assertShows(
        "b_forgetsALatch: ProgressViolation Unreachable wait: * CountDownLatch Suite.BesideAHousekeeper.inTheInstance",
        jvm.out());
    assertShows("c_waitsLongAndPasses: passed", jvm.out());
    assertShows("d_joinsUnderALongTimeout: ProgressViolation Unreachable wait: ", jvm.out());
    assertEquals(2, count(jvm.err(), HANG_REPORT), jvm::err);
  }

  @Test
  void aTestThatTheRunnerIsYetToCallCanEndAWait() throws Exception {
    String parallel = "-Djunit.jupiter.execution.parallel.";
    ChildJvm jvm =
        Launch.java(
                List.of(AGENT, "-Djava.io.tmpdir=" + files, "-cp", CLASS_PATH),
                List.of(parallel + "enabled=true", parallel + "config.strategy=fixed"),
                List.of(parallel + "config.fixed.parallelism=4"),
                List.of(Suite.class.getName(), "ShareTheirInstance"))
            .assertSucceeded();

    assertShows("loser: ProgressViolation Unreachable wait: ", jvm.out());
    assertShows("consumer: passed", jvm.out());
  }

  static Stream<String> collectors() {
    List<String> flags =
        new ArrayList<>(
            List.of(
                "+UseSerialGC",
                "+UseParallelGC",
                "+UseG1GC",
                "+UseZGC",
                "+UseShenandoahGC",
                "-UseCompressedOops"));
    if (Runtime.version().feature() >= 25) {
      flags.add("+UseCompactObjectHeaders");
    }
    return flags.stream();
  }

  /**
   * This also checks the reader against the JVM's own writer, and that the report halts nothing.
   */
  @ParameterizedTest
  @MethodSource("collectors")
  void ofManyLongWaitsOnlyTheLostOneIsReported(String flag) throws Exception {
    ChildJvm jvm =
        ChildJvm.run(
            List.of(
                ChildProcess.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-XX:" + flag,
                "-Xmx256m",
                "-Djava.io.tmpdir=" + temporary,
                AGENT + "=log=" + files.resolve("log"),
                "-cp",
                CLASS_PATH,
                Kit.class.getName(),
                "Reachable.allBesideALostOne"));
    assumeFalse(jvm.err().contains("not supported") || jvm.err().contains("Unrecognized VM"));

    String report = jvm.assertSucceeded().err();
    Launch.assertFirstLine(HANG_REPORT + "Unreachable wait: thread \"lost\" *", report);
    assertEquals(
        List.of("Thread \"lost\""),
        report.lines().filter(line -> line.startsWith("Thread ")).toList());
  }

  @Test
  void aReferenceThatTheCompilerHasDissolvedCounts() throws Exception {
    assertUndisturbed(
        run(
            "Reachable.heldByACompiledFrame",
            BOTH_COMPILERS,
            "-Xbatch",
            "-XX:CompileCommand=quiet",
            "-XX:CompileCommand=dontinline,*Reachable::work",
            "-XX:CompileCommand=dontinline,*Reachable::notInlined"));
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void theStackOfAnUnmountedVirtualThreadCounts() throws Exception {
    assertUndisturbed(run("Reachable.heldByAVirtualThread"));
  }

  @Test
  void aMainThatKeepsADaemonAliveIsNotEvenDumped() throws Exception {
    assertNotDumped("Reachable.mainKeepsADaemonAlive");
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void norIsACrowd() throws Exception {
    assertNotDumped("Reachable.aCrowdWaits");
  }

  private void assertNotDumped(String program) throws Exception {
    ChildJvm jvm = run(program, STRICT, "-Xlog:gc");

    assertUndisturbed(jvm);
    assertShows("Using Serial", jvm.out());
    assertFalse(jvm.out().contains("Heap Dump"), jvm::out);
  }

  @ParameterizedTest
  @CsvSource({
    "hookStopsAService, 1g, " + TERMINATED,
    "hookStopsAService, off, " + TERMINATED,
    "hookOpensAStaticLatch, 1g, " + TERMINATED,
    "hookStopsAPoolWhileMainIdles, 1g, " + TERMINATED,
    "hookStopsAPoolWhileMainJoinsItself, 1g, " + TERMINATED,
    "signalHandlerStopsAService, 1g, 0",
    "cleanerStopsAService, 1g, 0",
    "supervisorEnlargesAPool, 1g, 0"
  })
  void whatCanReachTheObjectSparesTheProgram(String program, String heap, int status)
      throws Exception {
    ChildJvm jvm = run("Spared." + program, "-Dfuellock.heap=" + heap);

    assertEquals("", jvm.err());
    assertEquals(status, jvm.exitCode());
  }

  @Test
  void youngGarbageDoesNotCountAgainstTheLimit() throws Exception {
    assertUndisturbed(
        run(
            "Spared.supervisorEnlargesAPoolAmidGarbage",
            "-Xmx512m",
            "-Xmn256m",
            "-Dfuellock.heap=64m"));
  }

  @Test
  @EnabledOnOs(value = OS.LINUX, architectures = "amd64")
  @EnabledForJreRange(min = JRE.JAVA_22)
  void soDoesANativeCallback() throws Exception {
    assertUndisturbed(
        Launch.java(
            List.of(AGENT, "--enable-native-access=ALL-UNNAMED"),
            List.of("src/test/resources/NativeTimer.java")));
  }

  @Test
  void aStallWarningShowsThePathFromAStaticField() throws Exception {
    String warning = stallWarning("Unreachable.onlyAStaticFieldCan");

    assertShows("an item from ArrayBlockingQueue Unreachable.Mailbox.letters", warning);
    assertShows("Only a static field can reach * evidence, not proof:", warning);
    assertShows(
        ": Unreachable.SHARED -> Unreachable.Mailbox.letters -> ArrayBlockingQueue", warning);
  }

  @Test
  void itNamesOnlyTheThreadsThatCanAndNoValue() throws Exception {
    String warning = stallWarning("Unreachable.onlyTwoThreadsCan");

    assertShows("Only thread \"*\" and thread \"*\" can reach", warning);
    assertShows("  thread \"postman\": *Unreachable.Mailbox.letters", warning);
    assertShows("  thread \"neighbour\": *Unreachable.Mailbox.letters", warning);
    assertFalse(warning.contains("hunter2"), warning);
  }

  @Test
  void aHaltDuringTheDumpLeavesNothing() throws Exception {
    assertEquals(3, run("Unreachable.haltsDuringTheDump").exitCode());
  }

  @ParameterizedTest
  @ValueSource(strings = {"no folder", "no dumper", "too large"})
  void withoutADumpThereIsOneMessageAndTheRestWorks(String trouble) throws Exception {
    String option =
        switch (trouble) {
          case "no folder" -> "-Djava.io.tmpdir=" + Files.createFile(files.resolve("plain"));
          case "no dumper" -> "--limit-modules=java.instrument,java.management";
          default -> "-Dfuellock.heap=1m";
        };
    assertOneMessageAndTheReport(run("Standstills.permitsLeak", option));
  }

  /** A limit on the size of files stands in for a disk that fills while the JVM writes. */
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void likewiseIfTheDumpCannotBeWrittenToItsEnd() throws Exception {
    assertOneMessageAndTheReport(
        ChildJvm.run(
            List.of(
                "sh",
                "-c",
                "ulimit -f 4096; exec \"$@\"",
                "sh",
                ChildProcess.JAVA,
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + temporary,
                AGENT,
                "-cp",
                CLASS_PATH,
                Kit.class.getName(),
                "Standstills.permitsLeak")));
  }

  private static void assertOneMessageAndTheReport(ChildJvm jvm) {
    assertEquals(70, jvm.exitCode(), jvm::err);
    assertShows(HANG_REPORT + "Standstill: ", jvm.err());
    assertEquals(1, count(jvm.err(), "who could end a wait"), jvm::err);
  }

  /** The halt of strict mode ends the program at its first warning. */
  private String stallWarning(String program) throws Exception {
    ChildJvm jvm = besideHeartbeat(program, STRICT, "-Dfuellock.stall=1s");
    assertEquals(0, count(jvm.err(), HANG_REPORT), jvm::err);
    return jvm.err();
  }

  private ChildJvm run(String program, String... options) throws Exception {
    return Launch.program(withFolder(options), program);
  }

  private ChildJvm besideHeartbeat(String program, String... options) throws Exception {
    return Launch.program(withFolder(options), program, "heartbeat");
  }

  private List<String> withFolder(String... options) {
    return Stream.concat(Stream.of("-Djava.io.tmpdir=" + temporary), Stream.of(options)).toList();
  }
}
