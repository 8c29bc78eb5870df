package org.fuellock.ghost.internal.state;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/** Hears of the violations in all threads that one test has started, by whatever means. */
public abstract class ViolationListener {
  /** The auditor that a Java thread started from here would have. */
  private static final ThreadLocal<@Nullable ViolationListener> INHERITED =
      new InheritableThreadLocal<>();

  /** A test framework's pool may grow from within one test, and then run others. */
  private final @Nullable ForkJoinPool frameworkPool = ForkJoinTask.getPool();

  protected abstract void enroll(ThreadState thread);

  protected abstract void record(Throwable failure);

  /** Whether its violations are expected, and so are not printed. */
  public abstract boolean isQuiet();

  /** Returns the auditor of whoever started the current Java thread, unless that is shared. */
  static @Nullable ViolationListener inherited() {
    ViolationListener listener = INHERITED.get();
    ForkJoinPool pool = ForkJoinTask.getPool();
    boolean shared =
        listener != null
            && pool != null
            && (pool == listener.frameworkPool || pool == ForkJoinPool.commonPool());
    return shared ? null : listener;
  }

  /** Sets what new Java threads inherit from the current one, and returns what it was. */
  static @Nullable ViolationListener passOn(@Nullable ViolationListener listener) {
    ViolationListener previous = INHERITED.get();
    INHERITED.set(listener);
    return previous;
  }
}
