package org.fuellock.agent.internal.record;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.fuellock.agent.internal.jdk.FoldedStack;
import org.fuellock.agent.internal.jdk.JdkExceptions;
import org.fuellock.agent.internal.jdk.JdkFutures;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.record.Failure.Ending;
import org.jspecify.annotations.Nullable;

/**
 * The threads and tasks that have lately thrown, ended or been dropped. A report looks here for the
 * one that was meant to end a wait. Its size is fixed, and it keeps no exception alive.
 */
public final class FailureLog {
  /** A failure, with the test in which and the {@code nanoTime} at which it happened. */
  public record LoggedFailure(Failure failure, @Nullable TestRun test, long nanos) {}

  /**
   * A task that its pool will not run.
   *
   * @param keeper the id of the thread that got it back and may yet run it, or 0
   */
  public record DroppedTask(WeakReference<Object> future, Failure failure, long keeper) {}

  /** A thread that ended while it held a lock. */
  public record OrphanedLock(WeakReference<Object> sync, Failure failure, List<String> sites) {}

  /** By each object that the failed task had captured. */
  public static final IdentityCache<LoggedFailure> CAPTURED = new IdentityCache<>();

  static final IdentityCache<DroppedTask> DROPS = new IdentityCache<>();
  static final IdentityCache<OrphanedLock> ORPHANS = new IdentityCache<>();

  private static final int RECENT = 32;
  private static final AtomicReferenceArray<@Nullable LoggedFailure> FAILURES =
      new AtomicReferenceArray<>(RECENT);
  private static final AtomicLong COUNT = new AtomicLong();

  private static volatile @Nullable LoggedFailure lastEnded;

  private FailureLog() {}

  /** Returns the last few failures and drops, latest first. */
  public static List<LoggedFailure> recent() {
    List<LoggedFailure> entries = new ArrayList<>();
    long count = COUNT.get();
    for (long i = count - 1; i >= Math.max(0, count - RECENT); i--) {
      LoggedFailure entry = FAILURES.get((int) (i % RECENT));
      if (entry != null) {
        entries.add(entry);
      }
    }
    return entries;
  }

  public static @Nullable LoggedFailure lastEnded() {
    return lastEnded;
  }

  public static @Nullable DroppedTask dropOf(Object future) {
    DroppedTask drop = DROPS.get(future);
    return drop != null && drop.future().refersTo(future) ? drop : null;
  }

  public static @Nullable OrphanedLock orphanOf(Object sync) {
    OrphanedLock orphan = ORPHANS.get(sync);
    return orphan != null && orphan.sync().refersTo(sync) ? orphan : null;
  }

  public static Failure quiet(Ending ending, Thread thread, @Nullable String site) {
    return new Failure(ending, JdkThreads.nameOf(thread), site, null, FoldedStack.NONE, null);
  }

  static Failure thrown(Ending ending, @Nullable String site, Throwable thrown) {
    return new Failure(
        ending,
        JdkThreads.nameOf(Thread.currentThread()),
        site,
        JdkExceptions.describe(thrown),
        FoldedStack.of(JdkExceptions.stackOf(JdkExceptions.rootOf(thrown))),
        null);
  }

  /** Records a failure or a drop, and links it to what the task refers to. */
  static void record(Failure failure, @Nullable TestRun test, @Nullable Object body) {
    LoggedFailure entry = new LoggedFailure(failure, test, System.nanoTime());
    FAILURES.set((int) (COUNT.getAndIncrement() % RECENT), entry);
    if (body != null) {
      for (Object captured : JdkFutures.captures(body)) {
        CAPTURED.put(JdkLocks.syncOf(captured), entry);
      }
    }
  }

  static void recordEnd(Failure failure, @Nullable TestRun test) {
    lastEnded = new LoggedFailure(failure, test, System.nanoTime());
  }
}
