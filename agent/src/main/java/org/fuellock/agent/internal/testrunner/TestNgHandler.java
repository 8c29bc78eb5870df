package org.fuellock.agent.internal.testrunner;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.IdentityHashMap;
import java.util.List;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.record.ThreadRegistry;
import org.jspecify.annotations.Nullable;

/**
 * Follows the methods of TestNG where it runs without the JUnit Platform. TestNG's insides change
 * from version to version, so the one hook only adds an {@code IInvokedMethodListener}. That is
 * called before and after each test or configuration method, and may change its result.
 */
public final class TestNgHandler {
  private static final String RESULT = "org.testng.ITestResult";

  /** {@code ITestResult.FAILURE}. */
  private static final int FAILURE = 2;

  private final OpenTests tests;
  private final JUnitPlatformHandler platform;

  /** By {@code ITestResult}. Guarded by this. */
  private final IdentityHashMap<Object, TestRun> byResult = new IdentityHashMap<>();

  public TestNgHandler(OpenTests tests, JUnitPlatformHandler platform) {
    this.tests = tests;
    this.platform = platform;
  }

  /** Takes the {@code TestNG} that is about to run. */
  public void running(Object testNg) {
    if (!platform.isRunning()) {
      RunnerApi api = new RunnerApi(testNg);
      Class<?> type = api.type("org.testng.IInvokedMethodListener");
      Object listener =
          Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, this::answer);
      api.call("org.testng.TestNG", "addListener(Lorg/testng/ITestNGListener;)V", testNg, listener);
    }
  }

  private @Nullable Object answer(Object listener, Method method, Object[] arguments)
      throws Throwable {
    // Version 7 calls each method twice, once with a context as the third argument.
    if (method.getParameterCount() == 2 && Feature.TESTS.isOn()) {
      try {
        if (method.getName().equals("beforeInvocation")) {
          before(arguments[0], arguments[1]);
        } else {
          after(arguments[0], arguments[1]);
        }
      } catch (RuntimeException | LinkageError e) {
        Feature.TESTS.fail(e);
      }
    }
    return switch (method.getName()) {
      case "isEnabled" -> true;
      case "equals" -> listener == arguments[0];
      case "hashCode" -> System.identityHashCode(listener);
      case "toString" -> "Fuellock";
      default -> null;
    };
  }

  private synchronized void before(Object method, Object result) {
    ThreadRecord runner = ThreadRegistry.current();
    if (runner != null) {
      Object name = new RunnerApi(result).call(RESULT, "getName()Ljava/lang/String;", result);
      byResult.put(
          result, tests.begin(runner, String.valueOf(name), run -> abort(run, method, result)));
    }
  }

  private void after(Object method, Object result) throws Throwable {
    Throwable violation = end(result);
    if (violation != null && !isTest(method)) {
      throw violation; // A configuration method fails only by throwing, whatever its status.
    }
  }

  /** Ends the method. If it hung, this sets its result and returns the violation. */
  private @Nullable Throwable end(Object result) {
    TestRun run;
    synchronized (this) {
      run = byResult.remove(result);
    }
    RunnerApi api = new RunnerApi(result);
    Throwable violation =
        run == null
            ? null
            : tests.end(run, () -> api.call(RESULT, "getThrowable()Ljava/lang/Throwable;", result));
    if (violation != null) {
      api.call(RESULT, "setStatus(I)V", result, FAILURE);
      api.call(RESULT, "setThrowable(Ljava/lang/Throwable;)V", result, violation);
    }
    return violation;
  }

  /** Tells the listeners what TestNG would have told them, had the method returned. */
  private void abort(TestRun run, Object method, Object result) {
    if (!run.hasHung() || end(result) == null) {
      return;
    }
    RunnerApi api = new RunnerApi(result);
    api.call(RESULT, "setEndMillis(J)V", result, System.currentTimeMillis());
    Object context = api.call(RESULT, "getTestContext()Lorg/testng/ITestContext;", result);
    String sort = isTest(method) ? "Test" : "Configuration";
    Object listeners =
        api.call("org.testng.TestRunner", "get" + sort + "Listeners()Ljava/util/List;", context);
    for (Object listener : (List<?>) requireNonNull(listeners)) {
      api.call(
          "org.testng.I" + sort + "Listener",
          "on" + sort + "Failure(Lorg/testng/ITestResult;)V",
          listener,
          result);
    }
  }

  private static boolean isTest(Object method) {
    return Boolean.TRUE.equals(
        new RunnerApi(method).call("org.testng.IInvokedMethod", "isTestMethod()Z", method));
  }
}
