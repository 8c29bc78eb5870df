package org.fuellock.agent.internal.testrunner;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.jspecify.annotations.Nullable;

/**
 * Follows the tests of the JUnit Platform, and replaces the result of one that hung. The hooks are
 * in the launcher's {@code ExecutionListenerAdapter}, which every engine calls when a test or a
 * container starts and finishes, on the thread that runs it. Each {@code @Suite} around a test adds
 * an adapter, and all of them must be given the same result.
 */
public final class JUnitPlatformHandler {
  private static final String RESULT = "org.junit.platform.engine.TestExecutionResult";
  private static final String OF_THROWABLE =
      "(Ljava/lang/Throwable;)Lorg/junit/platform/engine/TestExecutionResult;";

  /** A test that some adapter has not yet seen finish. Guarded by the handler. */
  private static final class PlatformTest {
    final TestRun run;
    final List<Object> adapters = new ArrayList<>();
    int finishes;
    @Nullable Throwable violation;

    PlatformTest(TestRun run) {
      this.run = run;
    }
  }

  private final OpenTests tests;

  /** Guarded by this. */
  private final IdentityHashMap<Object, PlatformTest> byDescriptor = new IdentityHashMap<>();

  public JUnitPlatformHandler(OpenTests tests) {
    this.tests = tests;
  }

  /** Whether it runs now. JUnit 4 and TestNG are then its engines, and need no following. */
  synchronized boolean isRunning() {
    return !byDescriptor.isEmpty();
  }

  public synchronized void started(ThreadRecord runner, Object adapter, Object descriptor) {
    PlatformTest test = byDescriptor.get(descriptor);
    if (test == null) {
      test = new PlatformTest(tests.begin(runner, descriptor, run -> abort(descriptor)));
      byDescriptor.put(descriptor, test);
    }
    test.adapters.add(adapter);
  }

  /** Returns the result that the adapter is to report instead, if the test hung. */
  public synchronized @Nullable Object finished(Object descriptor, Object result) {
    PlatformTest test = byDescriptor.get(descriptor);
    if (test == null) {
      return null;
    }
    if (test.finishes++ == 0) {
      test.violation = tests.end(test.run, () -> thrown(result));
    }
    if (test.finishes == test.adapters.size()) {
      byDescriptor.remove(descriptor);
    }
    return test.violation == null
        ? null
        : new RunnerApi(result).callStatic(RESULT, "failed" + OF_THROWABLE, test.violation);
  }

  private static @Nullable Object thrown(Object result) {
    return new RunnerApi(result).call(RESULT, "getThrowable()Ljava/util/Optional;", result)
            instanceof Optional<?> failure
        ? failure.orElse(null)
        : null;
  }

  /** The adapter's hook calls {@link #finished}, which makes a failure of it if the test hung. */
  private void abort(Object descriptor) {
    for (Object adapter : adapters(descriptor)) {
      RunnerApi api = new RunnerApi(adapter);
      Throwable why = new IllegalStateException("The JVM halts, because a test cannot be freed.");
      api.call(
          "org.junit.platform.engine.EngineExecutionListener",
          "executionFinished(Lorg/junit/platform/engine/TestDescriptor;"
              + "Lorg/junit/platform/engine/TestExecutionResult;)V",
          adapter,
          descriptor,
          api.callStatic(RESULT, "aborted" + OF_THROWABLE, why));
    }
  }

  private synchronized List<Object> adapters(Object descriptor) {
    PlatformTest test = byDescriptor.get(descriptor);
    return test == null ? List.of() : List.copyOf(test.adapters);
  }
}
