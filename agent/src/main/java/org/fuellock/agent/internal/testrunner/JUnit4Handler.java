package org.fuellock.agent.internal.testrunner;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.jspecify.annotations.Nullable;

/**
 * Follows the tests of JUnit 4 where it runs without the JUnit Platform. A runner tells its {@code
 * RunNotifier} that a test starts, then how it failed if it did, and then that it finished. A class
 * is followed through {@code ParentRunner.run}, since versions before 4.13 do not announce it.
 */
public final class JUnit4Handler {
  private static final String NOTIFIER = "org.junit.runner.notification.RunNotifier";
  private static final String FAILURE = "org.junit.runner.notification.Failure";
  private static final String GET_DESCRIPTION = "getDescription()Lorg/junit/runner/Description;";

  /** A test, or a class with its {@code ParentRunner}. */
  private record JUnit4Test(
      TestRun run, Object notifier, Object description, @Nullable Object classRunner) {}

  private final OpenTests tests;
  private final JUnitPlatformHandler platform;

  /** Oldest first. Guarded by this. */
  private final List<JUnit4Test> open = new ArrayList<>();

  public JUnit4Handler(OpenTests tests, JUnitPlatformHandler platform) {
    this.tests = tests;
    this.platform = platform;
  }

  public void classStarted(ThreadRecord thread, Object runner, Object notifier) {
    if (!platform.isRunning()) {
      Object description =
          new RunnerApi(runner).call("org.junit.runner.Runner", GET_DESCRIPTION, runner);
      begin(thread, notifier, requireNonNull(description), runner);
    }
  }

  public void testStarted(ThreadRecord thread, Object notifier, Object description) {
    if (!platform.isRunning()) {
      begin(thread, notifier, description, null);
    }
  }

  /** Ends the test, and returns the {@code Failure} to be reported instead if it hung. */
  public @Nullable Object failing(Object failure) {
    RunnerApi api = new RunnerApi(failure);
    Object description = api.call(FAILURE, GET_DESCRIPTION, failure);
    JUnit4Test test = remove(each -> each.description().equals(description));
    if (test == null) {
      return null;
    }
    Throwable violation =
        tests.end(
            test.run(), () -> api.call(FAILURE, "getException()Ljava/lang/Throwable;", failure));
    return violation == null ? null : failure(test, violation);
  }

  public void testFinished(Object description) {
    finish(remove(test -> test.classRunner() == null && test.description().equals(description)));
  }

  public void classFinished(Object runner) {
    finish(remove(test -> test.classRunner() == runner));
  }

  private synchronized void begin(
      ThreadRecord thread, Object notifier, Object description, @Nullable Object classRunner) {
    TestRun run = tests.begin(thread, description, this::abort);
    open.add(new JUnit4Test(run, notifier, description, classRunner));
  }

  /** A test that hung has no failure of its own if it swallowed its interrupt. */
  private void finish(@Nullable JUnit4Test test) {
    Throwable violation = test == null ? null : tests.end(test.run(), () -> null);
    if (test != null && violation != null) {
      fire(
          test,
          "fireTestFailure(Lorg/junit/runner/notification/Failure;)V",
          failure(test, violation));
    }
  }

  /**
   * A test that has not hung is left open: if it finished with no failure, it would have passed.
   */
  private void abort(TestRun run) {
    JUnit4Test test = run.hasHung() ? remove(each -> each.run() == run) : null;
    finish(test);
    if (test != null && test.classRunner() == null) {
      fire(test, "fireTestFinished(Lorg/junit/runner/Description;)V", test.description());
    }
  }

  /** Removes the innermost that matches. */
  private synchronized @Nullable JUnit4Test remove(Predicate<JUnit4Test> wanted) {
    for (int i = open.size() - 1; i >= 0; i--) {
      if (wanted.test(open.get(i))) {
        return open.remove(i);
      }
    }
    return null;
  }

  private static void fire(JUnit4Test test, String method, @Nullable Object argument) {
    new RunnerApi(test.description()).call(NOTIFIER, method, test.notifier(), argument);
  }

  private static @Nullable Object failure(JUnit4Test test, Throwable violation) {
    return new RunnerApi(test.description())
        .callStatic(
            FAILURE,
            "<init>(Lorg/junit/runner/Description;Ljava/lang/Throwable;)V",
            test.description(),
            violation);
  }
}
