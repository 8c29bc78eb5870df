package org.fuellock.agent;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ChildProcess;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnJre;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Hangs on real libraries, each beside a heartbeat. In a headline, FAULT stands for the line that
 * the program marks as the one to mend. A program's first line has the prefixes of its jars.
 */
@Slow
class LibrariesTest {
  private static final Path SOURCES = Path.of("src/test/libraries");
  private static final Path JARS = Path.of("target/libraries").toAbsolutePath();

  @TempDir static Path classes;

  @BeforeAll
  @Timeout(600)
  static void fetchAndCompile() throws Exception {
    String maven = Path.of(System.getProperty("maven.home"), "bin", "mvn").toString();
    String copy = "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:copy-dependencies";
    ChildJvm.run(
            List.of(maven, "-B", "-q", "-f", SOURCES.toString(), copy, "-DoutputDirectory=" + JARS))
        .assertSucceeded();
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
    arguments.addAll(List.of("-cp", jars(List.of(""))));
    try (Stream<Path> files = Files.list(SOURCES)) {
      files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
    }
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, arguments.toArray(String[]::new)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          AwaitilityWaitsForEver | keeps polling in ConditionFactory.until() at FAULT.
          ChildFillsItsErrors | reads from child process * (*), in IOUtils.toString() at FAULT.
          DisruptorHandlerDies | keeps polling in Disruptor.publishEvent() at *died of *ArithmeticException: / by zero at FAULT.
          GuavaLoadersCross | like 1 more, waits * in *getUnchecked() at FAULT; that call is made from inside another
          GuavaServiceNeverStarts | waits in ServiceManager.awaitHealthy() at FAULT.
          HikariSecondConnection | at FAULT; 2 Connections were opened at *transfer(*) by threads that now wait for another.
          HttpPeerIsSilent | reads from 127.0.0.1:* with no timeout, in * at FAULT; the * was opened at FAULT.
          HttpResponsesLeak | 2 CloseableHttpResponses were opened at FAULT and never closed.
          JcToolsFullQueue | thread "summer" died of java.lang.NumberFormatException: * at FAULT.
          JettyLeakedPermits | like 2 more, waits for a permit of * at FAULT; 2 permits taken and 0 released.
          KotlinBlocksItsDispatcher | at FAULT; all 3 workers of the group * wait there.
          LogbackAppenderDies | the queue has no taker left: * died of java.lang.AssertionError: no layout at FAULT.
          MutinyReplyIsLost | thread "worker" waits in UniAwait.indefinitely() at FAULT.
          NettyHandlerBlocks | that thread is an event loop, * at FAULT.
          NettyLoopsOutliveMain | main has ended * from FAULT, keeps it alive.
          NettyPeerHangsUp | thread "main" waits for *FAULT
          QuartzNeverShutDown | main has ended * from FAULT, and 10 more keep it alive.
          ReactorBlocksItsScheduler | at FAULT; all 5 workers of the group "io-*" wait there.
          RxBlockingOnSingle | at FAULT; the only worker of *
          SpringBeanAwaitsBean | Deadlock: *FAULT
          TomcatConnectionsLeak | 3 Connections were opened at FAULT and never closed.
          """)
  void theHeadlineCitesTheLineToMend(String program, String headline) throws Exception {
    assertHeadline(program, "1500ms", headline);
  }

  /** The limit outlasts one call of the selector, so only the loop around that is a stall. */
  @Test
  void aLoopAroundASelectorIsAStall() throws Exception {
    assertHeadline(
        "KafkaBrokerIsSilent",
        "6s",
        "polls a selector in a loop, in KafkaConsumer.poll() at FAULT.");
  }

  private static void assertHeadline(String program, String limit, String headline)
      throws Exception {
    List<String> source = Files.readAllLines(SOURCES.resolve(program + ".java"));
    int fault =
        IntStream.range(0, source.size())
            .filter(i -> source.get(i).endsWith("// fault"))
            .findFirst()
            .orElseThrow();
    String line = "*(" + program + ".java:" + (fault + 1) + ")";
    try (ChildProcess jvm = start(program, limit)) {
      // On a busy machine, a slow start may draw a warning before the hang does.
      HungJvms.untilItShows("fuellock: *" + headline.replace("FAULT", line), jvm);
    }
  }

  /** Later JDKs fail the future. */
  @Test
  @EnabledOnJre(JRE.JAVA_17)
  void aRejectionCitesTheShutdown() throws Exception {
    theHeadlineCitesTheLineToMend(
        "JdkClientLosesItsPool", "was rejected by the pool that was shut down at FAULT");
  }

  @ParameterizedTest
  @ValueSource(strings = {"IdleNetty", "IdleTomcat"})
  void anIdleServerIsLeftAlone(String program) throws Exception {
    try (ChildProcess jvm = start(program, "off")) {
      HungJvms.until(jvm, () -> jvm.out().contains("idle"));
      assertFalse(jvm.process().waitFor(3, TimeUnit.SECONDS), jvm.err());
      assertFalse(jvm.err().contains("fuellock:"), jvm.err());
    }
  }

  private static ChildProcess start(String program, String limit) throws IOException {
    String first = Files.readAllLines(SOURCES.resolve(program + ".java")).get(0);
    List<String> needs =
        first.startsWith("// needs: ") ? List.of(first.substring(10).split(" ")) : List.of();
    return HungJvms.start(
        List.of(
            "-Dfuellock.stall=" + limit,
            "-Djava.io.tmpdir=" + classes,
            "-cp",
            classes + File.pathSeparator + jars(needs),
            "WithHeartbeat",
            program));
  }

  private static String jars(List<String> prefixes) throws IOException {
    try (Stream<Path> files = Files.list(JARS)) {
      return files
          .filter(jar -> prefixes.stream().anyMatch(jar.getFileName().toString()::startsWith))
          .map(Path::toString)
          .collect(Collectors.joining(File.pathSeparator));
    }
  }
}
