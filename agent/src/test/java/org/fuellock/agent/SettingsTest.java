package org.fuellock.agent;

import static org.fuellock.agent.Launch.AGENT;
import static org.fuellock.agent.Launch.HANG_REPORT;
import static org.fuellock.agent.Launch.assertFirstLine;
import static org.fuellock.agent.Launch.assertShows;
import static org.fuellock.agent.Launch.count;
import static org.fuellock.agent.Launch.program;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import org.fuellock.agent.internal.config.AgentOptions;
import org.fuellock.ghost.internal.Settings.OrderCheck;
import org.fuellock.testing.ChildJvm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The properties, and what is refused at start. */
class SettingsTest {
  @Test
  void defaultsAndDurations() {
    assertEquals(
        new AgentOptions(true, Duration.ofSeconds(60), OrderCheck.WARN, List.of(), 0),
        AgentOptions.of(new Properties()));
    assertEquals(Duration.ofMillis(250), withStall("250ms").stall());
    assertEquals(Duration.ofMinutes(5), withStall(" 5M ").stall());
    assertNull(withStall("off").stall());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "60", "0s", "-1s", "1.5s", "soon", "99999999999999999999h"})
  void aBadDurationIsRefused(String value) {
    assertShows(
        "fuellock.stall is \"" + value + "\"",
        assertThrows(IllegalArgumentException.class, () -> withStall(value)).getMessage());
  }

  @ParameterizedTest
  @ValueSource(strings = {"fuellock.hang", "fuellock.stall", "fuellock.order", "fuellock.fuel"})
  void aBadValueStopsTheJvm(String property) throws Exception {
    assertRefused(
        "fuellock: system property " + property + " is \"maybe\"; it must be *",
        program(List.of("-D" + property + "=maybe"), "Odd.printsWhatItCanSee"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fuel=0",
        "fuel=-5",
        "fuel=1e6",
        "fuel=",
        "fuel=9999999999999999999",
        "order.ignore=a,,b",
        "order.ignore=com.shop.*"
      })
  void aBadBudgetOrNameIsRefused(String setting) {
    String[] parts = setting.split("=", -1);
    Properties properties = new Properties();
    properties.setProperty("fuellock." + parts[0], parts[1]);
    String message =
        assertThrows(IllegalArgumentException.class, () -> AgentOptions.of(properties))
            .getMessage();
    assertTrue(message.contains("fuellock." + parts[0] + " is \"" + parts[1] + "\""), message);
  }

  @Test
  void anOptionOnTheFlagStopsTheJvm() throws Exception {
    assertRefused(
        "fuellock: the agent takes no options, but was given \"report\"*",
        Launch.java(List.of(AGENT + "=report", "-version")));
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
        "fuellock: Stall warning: after 300 ms, thread \"main\" waits for a child process to exit.",
        jvm.err());
    assertEquals(1, count(jvm.err(), "Stall warning"), jvm::err);
  }

  private static void assertRefused(String message, ChildJvm jvm) {
    assertEquals(1, jvm.exitCode());
    assertEquals("", jvm.out());
    assertFirstLine(message, jvm.err());
  }

  private static AgentOptions withStall(String value) {
    Properties properties = new Properties();
    properties.setProperty("fuellock.stall", value);
    return AgentOptions.of(properties);
  }
}
