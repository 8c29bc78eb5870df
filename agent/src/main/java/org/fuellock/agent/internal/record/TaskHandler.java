package org.fuellock.agent.internal.record;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor.CallerRunsPolicy;
import java.util.concurrent.ThreadPoolExecutor.DiscardOldestPolicy;
import java.util.concurrent.ThreadPoolExecutor.DiscardPolicy;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.FoldedStack;
import org.fuellock.agent.internal.jdk.JdkFutures;
import org.fuellock.agent.internal.jdk.JdkPools;
import org.fuellock.agent.internal.jdk.JdkReflection;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.record.Failure.Ending;
import org.jspecify.annotations.Nullable;

/** Handles the hooks in pools and futures: records where a task came from, and how it ended. */
public final class TaskHandler {
  private record Submission(@Nullable String site, @Nullable TestRun test) {}

  private static final IdentityCache<Submission> SUBMISSIONS = new IdentityCache<>();
  private static final IdentityCache<String> POOL_SITES = new IdentityCache<>();

  private static final IdentityCache<String> SHUTDOWN_SITES = new IdentityCache<>();

  /** By each class of a library's executors, the user's one line that makes them; else empty. */
  private static final Map<String, String> EXECUTOR_SITES = new ConcurrentHashMap<>();

  /** A thread may walk its stack for a task's site this often, and save up for a burst. */
  private static final long NANOS_PER_WALK = 20_000_000;

  private static final long MAX_SAVED_WALKS = 64;

  /** How many of the tasks that are dropped at once are searched for what they captured. */
  private static final int MAX_LINKED = 256;

  private TaskHandler() {}

  /** Returns where a task, or the task of a future, was submitted. */
  public static @Nullable String siteOf(Object task) {
    Submission submission = SUBMISSIONS.get(JdkFutures.futureOf(task));
    return submission == null ? null : submission.site();
  }

  public static @Nullable String siteOfPool(Object pool) {
    return POOL_SITES.get(pool);
  }

  /** Returns the user's line that made all executors of this class of a library, if one did. */
  static @Nullable String siteOfExecutors(String type) {
    String site = EXECUTOR_SITES.get(type);
    return site == null || site.isEmpty() ? null : site;
  }

  /** Takes any {@code AbstractExecutorService}, as it is being constructed. */
  public static void poolMade(Object pool) {
    String site = UserCode.site(StackFrames.currentStack());
    if (site == null) {
      return;
    }
    POOL_SITES.put(pool, site);
    String own = UserCode.owns(site) ? site : "";
    for (Class<?> type = pool.getClass(); !CodeOwner.isJdk(type); type = type.getSuperclass()) {
      String earlier = EXECUTOR_SITES.putIfAbsent(type.getName(), own);
      if (earlier != null && !earlier.equals(own)) {
        EXECUTOR_SITES.put(type.getName(), "");
      }
    }
  }

  public static void shutsDown(Object pool) {
    String site = JdkPools.isShutDown(pool) ? null : UserCode.site(StackFrames.currentStack());
    if (site != null) {
      SHUTDOWN_SITES.put(pool, site);
    }
  }

  public static void submitted(ThreadRecord record, @Nullable Object task) {
    if (task != null) {
      Object future = JdkFutures.futureOf(task);
      SUBMISSIONS.put(future, new Submission(submissionSite(record), record.test()));
      if (FailureLog.dropOf(future) != null) {
        FailureLog.DROPS.remove(future);
      }
    }
  }

  /** Where a library submits the task, the user's line is further down the stack. */
  private static @Nullable String submissionSite(ThreadRecord record) {
    String site = record.callSite;
    if (site == null || UserCode.owns(site)) {
      return site;
    }
    long now = System.nanoTime();
    long debt = Math.max(0, record.walksPaidUntil - now);
    if (debt < MAX_SAVED_WALKS * NANOS_PER_WALK) {
      record.walksPaidUntil = now + debt + NANOS_PER_WALK;
      record.callSite = UserCode.site(StackFrames.currentStack());
    }
    return record.callSite;
  }

  /** A worker of a {@code ThreadPoolExecutor} runs the task, until it asks for the next. */
  public static void workerRuns(ThreadRecord record, Object task, Object pool) {
    record.pool = pool;
    begin(record, task, JdkFutures.futureOf(task), /* known= */ true);
  }

  public static void workerAsks(ThreadRecord record, Object pool) {
    record.pool = pool;
    end(record);
  }

  /** These can be tiny and many, so nothing is looked up for them. */
  public static void forkJoinTaskRuns(ThreadRecord record, Object task) {
    if (record.woken) {
      record.woken = false; // The pool's own parks take the permit, and pass no hook.
    }
    begin(record, task, JdkFutures.futureOf(task), /* known= */ false);
  }

  /**
   * The task of {@code supplyAsync} or {@code runAsync}, which forgets its function as it starts.
   */
  public static void asyncTaskRuns(ThreadRecord record, Object task) {
    Object function = JdkReflection.get(task, "fn");
    begin(record, function == null ? task : function, JdkFutures.futureOf(task), /* known= */ true);
  }

  /** The exception goes into a future, which nobody may ever read. */
  public static void failed(ThreadRecord record, Object future, @Nullable Throwable thrown) {
    if (thrown != null && record.origin != CodeOwner.TOOL) {
      RunningTask task = record.task;
      boolean own = task != null && task.future() == future;
      Failure failure =
          FailureLog.thrown(
              Ending.TASK_FAILED, task == null ? siteOf(future) : task.site(), thrown);
      FailureLog.record(failure, record.test(), task != null && own ? task.body() : future);
      record.failure = failure;
      if (own) {
        record.queues.endsWith(failure);
      }
    }
  }

  /** The caller of {@code shutdownNow} gets the tasks back, and may yet run or cancel them. */
  public static void dropped(ThreadRecord record, List<?> tasks) {
    if (!tasks.isEmpty()) {
      FoldedStack stack = here();
      for (int i = tasks.size() - 1; i >= 0; i--) {
        Object task = tasks.get(i);
        Failure failure = failure(task, Ending.TASK_DROPPED, stack, null);
        if (i < MAX_LINKED) {
          FailureLog.record(failure, record.test(), task);
        }
        drop(task, failure, record.id);
      }
    }
  }

  /** Only of the JDK's handlers is it known what they do with the task. */
  public static void rejected(ThreadRecord record, Object task, Object pool) {
    Class<?> handler = JdkReflection.require(pool, "handler").getClass();
    boolean findsRoom = handler == CallerRunsPolicy.class || handler == DiscardOldestPolicy.class;
    if (handler == DiscardPolicy.class || (findsRoom && JdkPools.isShutDown(pool))) {
      discarded(record, task, SHUTDOWN_SITES.get(pool));
    } else if (!findsRoom) {
      Failure failure = failure(task, Ending.TASK_REJECTED, here(), SHUTDOWN_SITES.get(pool));
      FailureLog.record(failure, record.test(), task);
    }
  }

  /** One of the JDK's handlers throws the task away. */
  public static void discarded(
      ThreadRecord record, @Nullable Object task, @Nullable String shutDownAt) {
    if (task != null) {
      Failure failure = failure(task, Ending.TASK_REJECTED, here(), shutDownAt);
      FailureLog.record(failure, record.test(), task);
      drop(task, failure, 0);
    }
  }

  private static FoldedStack here() {
    return FoldedStack.of(StackFrames.currentStack());
  }

  private static void drop(Object task, Failure failure, long keeper) {
    Object future = JdkFutures.futureOf(task);
    if (future instanceof Future) {
      FailureLog.DROPS.put(
          future, new FailureLog.DroppedTask(new WeakReference<>(future), failure, keeper));
    }
  }

  private static Failure failure(
      Object task, Ending ending, FoldedStack stack, @Nullable String shutDownAt) {
    return new Failure(
        ending, JdkThreads.nameOf(Thread.currentThread()), siteOf(task), null, stack, shutDownAt);
  }

  private static void begin(ThreadRecord record, Object body, Object future, boolean known) {
    Submission from = known ? SUBMISSIONS.get(future) : null;
    Object awaited = record.awaited;
    record.task =
        new RunningTask(
            body,
            future,
            from == null ? null : from.site(),
            from == null ? null : from.test(),
            record.task,
            awaited);
    record.meter.push(null);
    if (awaited != null) {
      record.awaited = null;
    }
  }

  /** The innermost task that the thread runs has returned. */
  public static void end(ThreadRecord record) {
    RunningTask task = record.task;
    if (task != null) {
      if (record.holds.size() > 0) {
        LockHandler.taskEnds(record, task);
      }
      if (task.outerAwaited() != null) {
        record.awaited = task.outerAwaited();
      }
      record.meter.pop();
      record.task = task.outer();
      if (task.outer() == null) {
        record.failure = null;
      }
    }
  }
}
