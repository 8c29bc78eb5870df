package org.fuellock.agent;

import static org.fuellock.agent.Launch.AGENT;
import static org.fuellock.agent.Launch.HANG_REPORT;
import static org.fuellock.agent.Launch.assertFirstLine;
import static org.fuellock.agent.Launch.assertShows;
import static org.fuellock.agent.Launch.count;
import static org.fuellock.agent.Launch.program;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fuellock.programs.Kit;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The properties, and what is refused at start. */
@Slow
class SettingsTest {
  @ParameterizedTest
  @ValueSource(strings = {"fuellock.hang", "fuellock.stall", "fuellock.order", "fuellock.fuel"})
  void aBadValueStopsTheJvm(String property) throws Exception {
    assertRefused(
        "fuellock: system property " + property + " is \"maybe\"; it must be *",
        program(List.of("-D" + property + "=maybe"), "Odd.printsWhatItCanSee"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "report | fuellock: the agent was given \"report\", but options are written name=value*",
        "sites=2 | fuellock: system property fuellock.sites is \"2\"; it must be *",
        "log=. | fuellock: system property fuellock.log is \".\"; it must be a file that can be*"
      })
  void aBadOptionOnTheFlagStopsTheJvm(String options, String message) throws Exception {
    assertRefused(message, Launch.java(List.of(AGENT + "=" + options, "-version")));
  }

  @Test
  void optionsOnTheFlagReachTheRuntimeAndAPropertyWins() throws Exception {
    ChildJvm jvm =
        Launch.java(
            List.of(AGENT + "=ghost=off,stall=never", "-Dfuellock.stall=2min"),
            List.of("-cp", Launch.CLASS_PATH, Kit.class.getName(), "Odd.printsWhatItCanSee"));

    assertShows("checked false", jvm.assertSucceeded().out());
  }

  @Test
  void aMisspeltPropertyIsWarnedOf() throws Exception {
    ChildJvm jvm = program(List.of("-Dfuellock.hnag=report"), "Odd.printsWhatItCanSee");

    assertEquals(
        "fuellock: there is no property \"fuellock.hnag\". Did you mean fuellock.hang?\n",
        jvm.assertSucceeded().err());
  }

  @Test
  void aPropertyThatIsSetLateIsHonouredOrSaidToBeIgnored() throws Exception {
    ChildJvm jvm = program(List.of(), "Hosts.setsPropertiesLate").assertSucceeded();

    assertEquals(1, count(jvm.err(), HANG_REPORT), jvm::err);
    assertShows("fuellock: the agent ignores -Dfuellock.fuel=1M, *in argLine.", jvm.err());
  }

  @Test
  void anotherVersionOfTheRuntimeIsRefusedByName(@TempDir Path folder) throws Exception {
    Path version = folder.resolve("META-INF/maven/org.fuellock/ghost-runtime/pom.properties");
    Files.createDirectories(version.getParent());
    Files.writeString(version, "version=0.0.7");

    ChildJvm jvm =
        program(
            List.of("-cp", folder + File.pathSeparator + Launch.CLASS_PATH),
            "Odd.printsWhatItCanSee");

    assertRefused(
        "fuellock: the agent is of version *, but the program has version 0.0.7 of org.fuellock:ghost-runtime*",
        jvm);
  }

  @Test
  void checkedModeIsOnUnlessThePropertySaysOff() throws Exception {
    assertShows("checked true\nopened false", program(List.of(), "Odd.printsWhatItCanSee").out());
    assertShows(
        "checked false", program(List.of("-Dfuellock.ghost=off"), "Odd.printsWhatItCanSee").out());
  }

  @Test
  void reportPrintsEachHangOnceAndFailsNothing() throws Exception {
    ChildJvm jvm =
        program(List.of("-Dfuellock.hang=report"), "Odd.serverWithOneStuckLock").assertSucceeded();

    assertEquals(1, count(jvm.err(), HANG_REPORT), jvm::err);
  }

  @Test
  void aStallIsOneStallWarningAndFailsNothing() throws Exception {
    ChildJvm jvm =
        program(List.of("-Dfuellock.stall=300ms"), "Odd.childPipeIsNeverDrained").assertSucceeded();

    assertFirstLine(
        "fuellock: Stall warning: after 300 ms, thread \"main\" waits for the exit of child process * (head) at Odd.childPipeIsNeverDrained(*).",
        jvm.err());
    assertEquals(1, count(jvm.err(), "Stall warning"), jvm::err);
  }

  private static void assertRefused(String message, ChildJvm jvm) {
    assertEquals(1, jvm.exitCode());
    assertEquals("", jvm.out());
    assertFirstLine(message, jvm.err());
  }
}
