package org.fuellock.agent;

import static org.fuellock.agent.Launch.assertShows;
import static org.fuellock.agent.Launch.count;
import static org.fuellock.agent.Launch.hangReport;
import static org.fuellock.agent.Launch.program;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where messages go and how they are written, and that {@code hang=report} does nothing else. */
class MessagesTest {
  @TempDir Path folder;

  @Test
  void aReportIsEscapedEncodedAndLoggedBeforeTheHalt() throws Exception {
    Path log = folder.resolve("new/hang.log");
    ChildJvm jvm =
        program(
            List.of("-Dfuellock.log=" + log, "-Dfile.encoding=UTF-8", "-Dstderr.encoding=US-ASCII"),
            "Hosts.hangsWithOddText");

    assertShows("thread \"caf?\\n\" waits *\\u001b[2J\\u000dall is well", hangReport(jvm));
    assertEquals(jvm.err().replace("caf?", "caf\u00e9"), Files.readString(log));
  }

  @Slow
  @ParameterizedTest
  @ValueSource(strings = {"reentrant", "spin", "ticket", "cohort"})
  void reportPrintsEachFaultWithFuellocksLocksOnceAndThrowsNothing(String lock) throws Exception {
    Path log = folder.resolve("report.log");
    List<String> options =
        List.of("-Dfuellock.hang=report", "-Dfuellock.log=" + log, "-Dlock=" + lock);
    ChildJvm jvm = program(options, "OwnLocks.commitsEveryFault").assertSucceeded();

    assertEquals("blocked true", jvm.out().strip(), jvm::err);
    for (String text : List.of(jvm.err(), Files.readString(log))) {
      assertShows("fuellock: Possible deadlock: ", text);
      assertEquals(1, count(text, "ProgressViolation: Deadlock: "), text);
      assertEquals(1, count(text, " would wait for ever for "), text);
      assertEquals(lock.equals("reentrant") ? 2 : 3, count(text, "which is not thrown"), text);
      assertEquals(0, count(text, "Exception in thread"), text);
    }
  }

  @Test
  void theJarCarriesAsmsLicence() throws Exception {
    try (JarFile jar = new JarFile(Launch.JAR)) {
      byte[] text = jar.getInputStream(jar.getEntry("META-INF/LICENSE-ASM.txt")).readAllBytes();

      assertShows("Copyright (c) 2000-2011 INRIA", new String(text, StandardCharsets.UTF_8));
    }
  }
}
