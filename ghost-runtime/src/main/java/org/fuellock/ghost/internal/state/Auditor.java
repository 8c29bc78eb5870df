package org.fuellock.ghost.internal.state;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import org.jspecify.annotations.Nullable;

/** A test, as the threads that it has started, by whatever means, see it. */
public abstract class Auditor {
  /** The auditor that a Java thread started from here would have. */
  private static final ThreadLocal<@Nullable Auditor> INHERITED = new InheritableThreadLocal<>();

  /** A test framework's pool may grow from within one test, and then run others. */
  private final @Nullable ForkJoinPool frameworkPool = ForkJoinTask.getPool();

  protected abstract void enroll(ThreadState thread);

  protected abstract void record(Throwable failure);

  /** Whether its violations are expected, and so are not printed. */
  public abstract boolean isQuiet();

  /** Returns the auditor of whoever started the current Java thread, unless that is shared. */
  static @Nullable Auditor inherited() {
    Auditor auditor = INHERITED.get();
    ForkJoinPool pool = ForkJoinTask.getPool();
    boolean shared =
        auditor != null
            && pool != null
            && (pool == auditor.frameworkPool || pool == ForkJoinPool.commonPool());
    return shared ? null : auditor;
  }

  /** Sets what new Java threads inherit from the current one, and returns what it was. */
  static @Nullable Auditor passOn(@Nullable Auditor auditor) {
    Auditor previous = INHERITED.get();
    INHERITED.set(auditor);
    return previous;
  }
}
