package org.fuellock.agent;

import static org.fuellock.agent.Launch.assertFirstLine;
import static org.fuellock.agent.Launch.assertShows;
import static org.fuellock.agent.Launch.assertUndisturbed;
import static org.fuellock.agent.Launch.hangReport;
import static org.fuellock.agent.Launch.hangs;
import static org.fuellock.agent.Launch.nameOf;
import static org.fuellock.agent.Launch.program;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.fuellock.programs.Correct;
import org.fuellock.programs.Deadlocks;
import org.fuellock.programs.Spins;
import org.fuellock.programs.Standstills;
import org.fuellock.programs.VirtualHangs;
import org.fuellock.testing.ChildJvm;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each program that hangs gets its report and status 70, and each correct one is left alone. */
class ProgramsTest {
  static Stream<Named<Method>> deadlocks() {
    return hangs(Deadlocks.class);
  }

  static Stream<Named<Method>> standstills() {
    return Stream.concat(hangs(Standstills.class), hangs(Spins.class));
  }

  static Stream<Named<Method>> virtualHangs() {
    return hangs(VirtualHangs.class);
  }

  static Stream<Named<Method>> correct() {
    return Launch.programs(Correct.class, method -> !Modifier.isPrivate(method.getModifiers()));
  }

  @ParameterizedTest
  @MethodSource("deadlocks")
  void aDeadlockIsFoundBesideAHeartbeat(Method hang) throws Exception {
    assertReported(hang, "heartbeat");
  }

  @ParameterizedTest
  @MethodSource("standstills")
  void aStandstillIsExplained(Method hang) throws Exception {
    assertReported(hang, "");
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("correct")
  void aCorrectProgramIsLeftAlone(Method correct) throws Exception {
    assertUndisturbed(program(List.of(), nameOf(correct)));
  }

  @ParameterizedTest
  @MethodSource("virtualHangs")
  @EnabledForJreRange(min = JRE.JAVA_21)
  void aHangOfVirtualThreadsIsFound(Method hang) throws Exception {
    assertReported(hang, "");
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("deadlocks")
  @EnabledForJreRange(min = JRE.JAVA_25)
  void aDeadlockOfVirtualThreadsIsFoundBesideAHeartbeat(Method hang) throws Exception {
    assertReported(hang, "heartbeat", "virtual");
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("standstills")
  @EnabledForJreRange(min = JRE.JAVA_25)
  void aStandstillOfVirtualThreadsIsExplained(Method hang) throws Exception {
    assertReported(hang, "virtual");
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("correct")
  @EnabledForJreRange(min = JRE.JAVA_21)
  void aCorrectProgramOfVirtualThreadsIsLeftAlone(Method correct) throws Exception {
    assertUndisturbed(program(List.of(), nameOf(correct), "virtual"));
  }

  @Test
  void aMonitorIsShownWhereItWasEnteredAndBystandersAreNot() throws Exception {
    List<String> source =
        Files.readAllLines(Path.of("src/test/java/org/fuellock/programs/Deadlocks.java"));
    int line = source.indexOf("    synchronized (outer) {") + 1;

    String report = hangReport(program(List.of(), "Deadlocks.oppositeMonitors", "heartbeat"));

    assertShows(", taken\n*Deadlocks.nest(Deadlocks.java:" + line + ")", report);
    assertEquals(2, report.lines().filter(text -> text.startsWith("Thread ")).count(), report);
  }

  @Test
  void aServerThatItsShutdownHookWouldStopIsLeftAlone() throws Exception {
    ChildJvm jvm = program(List.of(), "Odd.serverWaitsToBeShutDown");

    assertEquals("", jvm.err());
    assertEquals(143, jvm.exitCode(), "128 + SIGTERM: it ran until it was told to stop");
  }

  @Test
  @Tag("slow")
  void aWakeUpThatIsOnItsWayIsNoStandstillHoweverLongItTakes() throws Exception {
    // A heap dump would show the disguised thread that is to end the wait.
    List<String> noDump = List.of("-Dfuellock.heap=off");
    assertUndisturbed(program(noDump, "Odd.wokenButNotYetScheduled"));
    assertFirstLine("Standstill: *", hangReport(program(noDump, "Odd.wokenUnseen")));
  }

  private static void assertReported(Method hang, String... options) throws Exception {
    String[] args =
        Stream.concat(Stream.of(nameOf(hang)), Stream.of(options)).toArray(String[]::new);
    Launch.assertAsAnnotated(hang, hangReport(program(List.of(), args)));
  }
}
