package org.fuellock.ghost.junit;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.fuellock.ghost.Degree.ZERO;
import static org.fuellock.testing.Action.unchecked;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestExecutionResult.Status;
import org.junit.platform.testkit.engine.EngineTestKit;

/** Runs the sample classes below in an engine of their own. They are disabled everywhere else. */
class GhostExtensionTest {
  private static final String SAMPLE = "a sample for GhostExtensionTest";

  @Disabled(SAMPLE)
  static class OnMethods {
    @GhostTest
    void unmetered() {
      callTwice();
    }

    @GhostTest(fuel = {3, 1})
    void meteredWithEnough() {
      Ghost.lower(Degree.of(3, 1), 2, ZERO);
      callTwice();
    }

    @GhostTest(fuel = 3)
    void meteredWithTooLittle() {
      callTwice();
    }

    @GhostTest
    void leaks() {
      Ghost.newSignal("left");
    }

    @GhostTest
    void swallowsInAPlainThread() {
      Actor.start("plain", GhostExtensionTest::swallowViolation).join();
    }

    @GhostTest
    void swallowsInAPoolThread() throws Exception {
      ExecutorService pool = Executors.newSingleThreadExecutor();
      pool.submit(GhostExtensionTest::swallowViolation).get();
      pool.shutdown();
    }

    @GhostTest
    void leaksInAPlainThread() {
      Actor.start("plain", () -> Ghost.newSignal("left")).join();
    }

    @GhostTest
    void throwsItsOwn() throws IOException {
      throw new IOException();
    }

    @GhostTest
    void abortsWhileItOwes() {
      Ghost.newSignal("left");
      assumeTrue(false);
    }

    @GhostTest
    void abortsAfterAViolation() {
      swallowViolation();
      assumeTrue(false);
    }

    @Test
    void notAnnotated() {
      swallowViolation();
    }
  }

  @Test
  @CheckedOnly
  void onAMethod() {
    assertEquals(
        """
        abortsAfterAViolation(): DEGREE_ORDER
        abortsWhileItOwes(): ABORTED
        leaks(): UNMET_OBLIGATION
        leaksInAPlainThread(): UNMET_OBLIGATION
        meteredWithEnough(): SUCCESSFUL
        meteredWithTooLittle(): OUT_OF_FUEL
        notAnnotated(): SUCCESSFUL
        swallowsInAPlainThread(): DEGREE_ORDER
        swallowsInAPoolThread(): DEGREE_ORDER
        throwsItsOwn(): IOException
        unmetered(): SUCCESSFUL
        """,
        summary(execute(OnMethods.class, Map.of())));
  }

  @Disabled(SAMPLE)
  @GhostTest(fuel = 1)
  static class OnAClass {
    @Test
    void plain() {
      callTwice();
    }

    @GhostTest
    void overridden() {
      callTwice();
    }

    @ParameterizedTest(name = "{0} calls")
    @ValueSource(ints = {1, 2})
    void parameterized(int calls) {
      IntStream.range(0, calls).forEach(i -> Ghost.call());
    }

    @RepeatedTest(value = 2, name = "fresh fuel {currentRepetition}")
    void repeated() {
      Ghost.call();
    }

    @TestFactory
    Stream<DynamicTest> dynamic() {
      return Stream.of(
          dynamicTest("dynamic once", Ghost::call),
          dynamicTest("dynamic twice", GhostExtensionTest::callTwice));
    }

    @Nested
    class Inner {
      @Test
      void nested() {
        callTwice();
      }
    }
  }

  @Disabled(SAMPLE)
  static class Subclass extends OnAClass {}

  @ParameterizedTest
  @ValueSource(classes = {OnAClass.class, Subclass.class})
  @CheckedOnly
  void onAClass(Class<?> sample) {
    assertEquals(
        """
        1 calls: SUCCESSFUL
        2 calls: OUT_OF_FUEL
        dynamic once: SUCCESSFUL
        dynamic twice: OUT_OF_FUEL
        fresh fuel 1: SUCCESSFUL
        fresh fuel 2: SUCCESSFUL
        nested(): OUT_OF_FUEL
        overridden(): SUCCESSFUL
        plain(): OUT_OF_FUEL
        """,
        summary(execute(sample, Map.of())));
  }

  /** The barrier keeps all three running from before the violation until after it. */
  @Disabled(SAMPLE)
  static class InParallel {
    private static final Phaser ALL = new Phaser(3);

    private static void meanwhile(Action inNewThread) throws Exception {
      ALL.arriveAndAwaitAdvance();
      try {
        Actor.start("helper", inNewThread).join();
      } finally {
        ALL.arriveAndAwaitAdvance();
      }
    }

    @GhostTest
    void guilty() throws Exception {
      meanwhile(GhostExtensionTest::swallowViolation);
    }

    @GhostTest
    void innocent() throws Exception {
      meanwhile(GhostExtensionTest::callTwice);
    }

    @Test
    void notAnnotated() throws Exception {
      meanwhile(GhostExtensionTest::swallowViolation);
    }
  }

  @Test
  @CheckedOnly
  void parallelTestsAreIsolated() {
    String prefix = "junit.jupiter.execution.parallel.";
    Map<String, String> parallel =
        Map.of(
            prefix + "enabled",
            "true",
            prefix + "mode.default",
            "concurrent",
            prefix + "config.strategy",
            "fixed",
            prefix + "config.fixed.parallelism",
            "4");
    assertEquals(
        """
        guilty(): DEGREE_ORDER
        innocent(): SUCCESSFUL
        notAnnotated(): SUCCESSFUL
        """,
        summary(execute(InParallel.class, parallel)));
  }

  @Disabled(SAMPLE)
  static class WithAForkThatIsNeverLetGo {
    private final CountDownLatch never = new CountDownLatch(1);

    @GhostTest
    void failsAnAssertion() {
      Ghost.fork(unchecked(never::await));
      assertEquals(1, 2);
    }

    @GhostTest
    @Timeout(value = 50, unit = MILLISECONDS, threadMode = Timeout.ThreadMode.SAME_THREAD)
    void timesOutWaitingForIt() {
      Ghost.fork(unchecked(never::await));
    }
  }

  @Test
  @CheckedOnly
  void aForkDoesNotKeepAFailedTestFromEnding() {
    assertEquals(
        """
        failsAnAssertion(): AssertionFailedError
        timesOutWaitingForIt(): TimeoutException
        """,
        summary(execute(WithAForkThatIsNeverLetGo.class, Map.of())));
  }

  @Test
  @ErasedOnly
  void erasedJvmFailsEveryTestAndSaysHowToTurnCheckingOn() {
    Map<String, TestExecutionResult> results = execute(OnAClass.class, Map.of());
    assertEquals(9, results.size());
    for (TestExecutionResult result : results.values()) {
      assertEquals(Status.FAILED, result.getStatus());
      String message = result.getThrowable().orElseThrow().getMessage();
      assertTrue(message.contains("erased mode"), message);
      assertTrue(message.contains("<argLine>-Dfuellock.ghost=true</argLine>"), message);
      assertTrue(message.contains("systemProperty(\"fuellock.ghost\", \"true\")"), message);
    }
  }

  private static void callTwice() {
    Ghost.call();
    Ghost.call();
  }

  private static void swallowViolation() {
    assertThrows(ProgressViolation.class, () -> Ghost.lower(ZERO, 1, ZERO));
  }

  private static Map<String, TestExecutionResult> execute(
      Class<?> sample, Map<String, String> configuration) {
    Map<String, TestExecutionResult> results = new TreeMap<>();
    EngineTestKit.engine("junit-jupiter")
        .selectors(selectClass(sample))
        .configurationParameter("junit.jupiter.conditions.deactivate", "*DisabledCondition")
        .configurationParameters(configuration)
        .execute()
        .testEvents()
        .finished()
        .stream()
        .forEach(
            event ->
                results.put(
                    event.getTestDescriptor().getDisplayName(),
                    event.getRequiredPayload(TestExecutionResult.class)));
    return results;
  }

  private static String summary(Map<String, TestExecutionResult> results) {
    StringBuilder text = new StringBuilder();
    results.forEach((name, result) -> text.append(name + ": " + outcome(result) + "\n"));
    return text.toString();
  }

  private static String outcome(TestExecutionResult result) {
    if (result.getStatus() != Status.FAILED) {
      return result.getStatus().name();
    }
    Throwable failure = result.getThrowable().orElseThrow();
    return failure instanceof ProgressViolation violation
        ? violation.kind().name()
        : failure.getClass().getSimpleName();
  }
}
