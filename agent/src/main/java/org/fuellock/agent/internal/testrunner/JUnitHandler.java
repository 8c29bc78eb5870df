package org.fuellock.agent.internal.testrunner;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.fuellock.agent.internal.jdk.JdkReflection;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.record.ThreadRegistry;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the running tests of the JUnit Platform, and replaces the result of one that hung. The
 * hooks are in the launcher's {@code ExecutionListenerAdapter}, which every engine calls when a
 * test or a container starts and finishes, on the thread that runs it.
 */
public final class JUnitHandler {
  /** Carries a stall warning, under the exception of a test's own time limit. */
  private static final class AttachedWarning extends Throwable {
    private static final long serialVersionUID = 1L;

    AttachedWarning(String text) {
      super(text, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    }
  }

  /** By descriptor. Guarded by this. */
  private final IdentityHashMap<Object, TestRun> open = new IdentityHashMap<>();

  public synchronized List<TestRun> open() {
    return new ArrayList<>(open.values());
  }

  public synchronized void started(Object descriptor) {
    ThreadRecord record = ThreadRegistry.current();
    if (record != null) {
      open.put(descriptor, TestRun.begin(record, descriptor));
    }
  }

  /** Returns the result that the launcher is to report instead, if the test hung. */
  public @Nullable Object finished(Object descriptor, Object result) {
    TestRun test;
    synchronized (this) {
      test = open.remove(descriptor);
    }
    String stallWarning = test == null ? null : test.stallWarning();
    Throwable pendingFailure = test == null ? null : test.end();
    if (pendingFailure != null) {
      return JdkReflection.call(result.getClass(), null, "failed", pendingFailure);
    }
    if (stallWarning != null
        && JdkReflection.call(result.getClass(), result, "getThrowable")
            instanceof Optional<?> failure
        && failure.orElse(null) instanceof Throwable thrown) {
      thrown.addSuppressed(new AttachedWarning(stallWarning));
    }
    return null;
  }
}
