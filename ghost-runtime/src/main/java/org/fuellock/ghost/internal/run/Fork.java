package org.fuellock.ghost.internal.run;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.fuellock.ghost.internal.Settings;
import org.fuellock.ghost.internal.rules.Lifecycle;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.ThreadState;
import org.jspecify.annotations.Nullable;

/** The real part of a fork or task: a body that reports to the {@link Run} in which it was made. */
public final class Fork {
  private static final AtomicLong THREAD_NUMBERS = new AtomicLong();

  private Fork() {}

  /** Starts a Java thread that runs as {@code child}, which is null in erased mode. */
  public static Thread start(@Nullable ThreadState child, Runnable body) {
    Run run = Run.current();
    run.enter(/* expected= */ false);
    try {
      String name = "fork-" + THREAD_NUMBERS.incrementAndGet();
      Thread thread = new Thread(() -> run.execute(child, body, /* rethrow= */ false), name);
      if (child != null) {
        child.own(thread);
      }
      thread.start();
      return thread;
    } catch (Throwable t) {
      run.leave();
      if (child != null) {
        child.end(t);
      }
      throw t;
    }
  }

  public static Runnable task(Runnable body, List<Obligation> obligations) {
    Supplier<ThreadState> executions = Settings.CHECKED ? Lifecycle.task(obligations) : null;
    Run run = Run.current();
    AtomicBoolean expected = new AtomicBoolean(!obligations.isEmpty());
    if (expected.get()) {
      run.expectTask();
    }
    return () -> {
      ThreadState thread = executions == null ? null : executions.get();
      run.enter(expected.getAndSet(false));
      run.execute(thread, body, /* rethrow= */ true);
    };
  }
}
