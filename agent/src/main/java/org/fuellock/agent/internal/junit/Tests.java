package org.fuellock.agent.internal.junit;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.fuellock.agent.internal.jdk.Peek;
import org.fuellock.agent.internal.trail.TestRun;
import org.fuellock.agent.internal.trail.Trail;
import org.fuellock.agent.internal.trail.Trails;
import org.jspecify.annotations.Nullable;

/**
 * The tests that are running. The launcher hears from every engine when a test or a container
 * starts and finishes, on the thread that runs it, and the result can be replaced on its way.
 */
public final class Tests {
  /** Carries a suspicion, under the exception of a test's own time limit. */
  private static final class Suspicion extends Throwable {
    private static final long serialVersionUID = 1L;

    Suspicion(String text) {
      super(text, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    }
  }

  /** By descriptor. Guarded by this. */
  private final IdentityHashMap<Object, TestRun> open = new IdentityHashMap<>();

  public synchronized List<TestRun> open() {
    return new ArrayList<>(open.values());
  }

  public synchronized void started(Object descriptor) {
    Trail trail = Trails.current();
    if (trail != null) {
      open.put(descriptor, TestRun.begin(trail, descriptor));
    }
  }

  /** Returns the result that the launcher is to report instead, if the test hung. */
  public @Nullable Object finished(Object descriptor, Object result) {
    TestRun test;
    synchronized (this) {
      test = open.remove(descriptor);
    }
    String suspicion = test == null ? null : test.suspicion();
    Throwable verdict = test == null ? null : test.end();
    if (verdict != null) {
      return Peek.call(result.getClass(), null, "failed", verdict);
    }
    if (suspicion != null
        && Peek.call(result.getClass(), result, "getThrowable") instanceof Optional<?> failure
        && failure.orElse(null) instanceof Throwable thrown) {
      thrown.addSuppressed(new Suspicion(suspicion));
    }
    return null;
  }
}
