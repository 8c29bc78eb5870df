package org.fuellock.agent;

import static org.fuellock.agent.Launch.AGENT;
import static org.fuellock.agent.Launch.assertFirstLine;
import static org.fuellock.agent.Launch.assertShows;
import static org.fuellock.agent.Launch.assertUndisturbed;
import static org.fuellock.agent.Launch.hangReport;
import static org.fuellock.agent.Launch.program;

import com.example.tool.OtherAgent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.fuellock.programs.Kit;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Other tools in the JVM neither hide a hang nor cause a false report. */
@Slow
class ToolsTest {
  private static final String LATCH = "Standstill: thread \"main\" waits for a CountDownLatch*";
  private static final List<String> ALLOW_MANAGER = List.of("-Djava.security.manager=allow");

  @TempDir Path folder;

  @Test
  void theFlightRecordersThreadsHideNoStandstill() throws Exception {
    String record = "-XX:StartFlightRecording:duration=1h,filename=" + folder.resolve("a.jfr");
    List<String> options = List.of(record, "-XX:FlightRecorderOptions:repository=" + folder);

    assertFirstLine(LATCH, hangReport(program(options, "Hosts.awaitsALatch")));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anotherAgentsThreadsHideNoStandstill(boolean otherIsFirst) throws Exception {
    assertFirstLine(LATCH, hangReport(besideOtherAgent(otherIsFirst, "Hosts.awaitsALatch")));
  }

  @Test
  void aWaitInsideAnotherAgentIsNoStandstill() throws Exception {
    assertUndisturbed(besideOtherAgent(false, "Hosts.awaitsTheOtherAgent"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theJdksTimerCountsWhoeverStartedIt(boolean otherIsFirst) throws Exception {
    assertUndisturbed(besideOtherAgent(otherIsFirst, "Hosts.awaitsTheJdksTimer"));
  }

  @Test
  @EnabledForJreRange(max = JRE.JAVA_23)
  void aSecurityManagerThatGoesByThePolicyChangesNothing() throws Exception {
    assertFirstLine(
        "Pool starvation: *",
        hangReport(program(ALLOW_MANAGER, "Hosts.hangsUnderASecurityManager")));
  }

  @Test
  @EnabledForJreRange(max = JRE.JAVA_23)
  void aSecurityManagerThatRefusesEverythingIsWaitedOut() throws Exception {
    ChildJvm jvm = program(ALLOW_MANAGER, "Hosts.hangsAfterASecurityManager");

    assertFirstLine(LATCH, hangReport(jvm));
    assertShows("fuellock: no hang will be reported while the security manager", jvm.err());
  }

  private ChildJvm besideOtherAgent(boolean otherIsFirst, String program) throws Exception {
    String other = "-javaagent:" + otherAgentsJar();
    return Launch.java(
        otherIsFirst ? List.of(other, AGENT) : List.of(AGENT, other),
        List.of("-cp", Launch.CLASS_PATH, Kit.class.getName(), program));
  }

  /** It has only a manifest, since the class is on the class path. */
  private Path otherAgentsJar() throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", OtherAgent.class.getName());
    Path jar = folder.resolve("other.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    return jar;
  }
}
