package org.fuellock.ghost.internal.run;

import java.util.concurrent.atomic.AtomicLong;
import org.fuellock.ghost.internal.state.ThreadState;
import org.jspecify.annotations.Nullable;

/**
 * The part of {@code Ghost.fork} that is not erased: a body that reports its end to a {@link Run}.
 */
public final class Fork {
  private static final AtomicLong THREAD_NUMBERS = new AtomicLong();

  private Fork() {}

  /** Starts a Java thread that runs as {@code child}, which is null in erased mode. */
  public static Thread start(@Nullable ThreadState child, Runnable body) {
    Run run = Run.current();
    run.enter(null);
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
}
