package org.fuellock.examples.detectors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.stream.Stream;
import org.fuellock.examples.NeedsAgent;
import org.junit.jupiter.api.Test;

@NeedsAgent
class SideBySideTest {
  @Test
  void bothDetectorsAreQuotedAndTheLastReportIsWhole() throws Exception {
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    SideBySide.show(
        List.of(Hang.MONITOR_CYCLE, Hang.POOL_STARVATION), new PrintStream(out, true, UTF_8));

    assertLinesMatch(
        Stream.of(
            "=== monitor-cycle: .*",
            "The JVM:   findDeadlockedThreads() returns the threads \"main\", \"refund\"",
            "The agent: .*ProgressViolation: Deadlock: .*",
            "=== pool-starvation: .*",
            "The JVM:   findDeadlockedThreads() returns null",
            "The agent: .*ProgressViolation: Pool starvation: .*",
            ">> the threads >>",
            "What to do: .*",
            ">> the remedy >>"),
        out.toString(UTF_8).lines().filter(line -> !line.isEmpty()));
  }
}
