package org.fuellock.agent.internal.trail;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor.CallerRunsPolicy;
import java.util.concurrent.ThreadPoolExecutor.DiscardOldestPolicy;
import java.util.concurrent.ThreadPoolExecutor.DiscardPolicy;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Futures;
import org.fuellock.agent.internal.jdk.Peek;
import org.fuellock.agent.internal.jdk.Pools;
import org.fuellock.ghost.internal.report.Sightings.Ending;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.jspecify.annotations.Nullable;

/** The hooks in the life of a task. */
public final class TaskHooks {
  private record Submission(@Nullable String site, @Nullable TestRun test) {}

  private static final Notes<Submission> SUBMISSIONS = new Notes<>();
  private static final Notes<String> POOL_SITES = new Notes<>();

  /** How many of the tasks that are dropped at once are searched for what they captured. */
  private static final int MAX_LINKED = 256;

  private TaskHooks() {}

  /** Returns where a task, or the task of a future, was submitted. */
  public static @Nullable String siteOf(Object task) {
    Submission submission = SUBMISSIONS.get(Futures.futureOf(task));
    return submission == null ? null : submission.site();
  }

  public static @Nullable String siteOfPool(Object pool) {
    return POOL_SITES.get(pool);
  }

  public static void poolMade(Object pool) {
    StackTraceElement caller = Code.caller(Code.currentStack());
    if (caller != null) {
      POOL_SITES.put(pool, Code.site(caller));
    }
  }

  public static void submitted(@Nullable Object task) {
    Trail trail = Trails.current();
    if (trail != null && task != null) {
      Object future = Futures.futureOf(task);
      SUBMISSIONS.put(future, new Submission(trail.callSite, trail.test()));
      if (Losses.dropOf(future) != null) {
        Losses.DROPS.remove(future);
      }
    }
  }

  /** A worker of a {@code ThreadPoolExecutor} runs the task, until it asks for the next. */
  public static void workerRuns(Object task, Object pool) {
    Trail trail = Trails.current();
    if (trail != null) {
      trail.pool = pool;
      begin(trail, task, Futures.futureOf(task), /* known= */ true);
    }
  }

  public static void workerAsks(Object pool) {
    Trail trail = Trails.current();
    if (trail != null) {
      trail.pool = pool;
      end(trail);
    }
  }

  /** These can be tiny and many, so nothing is looked up for them. */
  public static void forkJoinTaskRuns(Object task) {
    Trail trail = Trails.current();
    if (trail != null) {
      if (trail.woken) {
        trail.woken = false; // The pool's own parks take the permit, and pass no hook.
      }
      begin(trail, task, Futures.futureOf(task), /* known= */ false);
    }
  }

  /**
   * The task of {@code supplyAsync} or {@code runAsync}, which forgets its function as it starts.
   */
  public static void asyncTaskRuns(Object task) {
    Trail trail = Trails.current();
    if (trail != null) {
      Object function = Peek.get(task, "fn");
      begin(trail, function == null ? task : function, Futures.futureOf(task), /* known= */ true);
    }
  }

  public static void taskReturns() {
    Trail trail = Trails.current();
    if (trail != null) {
      end(trail);
    }
  }

  /** The exception goes into a future, which nobody may ever read. */
  public static void failed(Object future, @Nullable Throwable thrown) {
    Trail trail = Trails.current();
    if (trail != null && thrown != null && trail.origin != Code.TOOL) {
      Task task = trail.task;
      boolean own = task != null && task.future() == future;
      Loss loss =
          Losses.thrown(Ending.TASK_FAILED, task == null ? siteOf(future) : task.site(), thrown);
      Losses.record(loss, trail.test(), task != null && own ? task.body() : future);
      trail.failure = loss;
    }
  }

  /** The caller of {@code shutdownNow} gets the tasks back, and may yet run or cancel them. */
  public static void dropped(List<?> tasks) {
    Trail trail = Trails.current();
    if (trail != null && !tasks.isEmpty()) {
      List<StackTraceElement> stack = here();
      for (int i = tasks.size() - 1; i >= 0; i--) {
        Object task = tasks.get(i);
        Loss loss = loss(task, Ending.TASK_DROPPED, stack);
        if (i < MAX_LINKED) {
          Losses.record(loss, trail.test(), task);
        }
        drop(task, loss, trail.id);
      }
    }
  }

  /** Only of the JDK's handlers is it known what they do with the task. */
  public static void rejected(Object task, Object pool) {
    Trail trail = Trails.current();
    Class<?> handler = Peek.require(pool, "handler").getClass();
    boolean findsRoom = handler == CallerRunsPolicy.class || handler == DiscardOldestPolicy.class;
    if (handler == DiscardPolicy.class || (findsRoom && Pools.isShutDown(pool))) {
      discarded(task);
    } else if (trail != null && !findsRoom) {
      Losses.record(loss(task, Ending.TASK_REJECTED, here()), trail.test(), task);
    }
  }

  /** One of the JDK's handlers throws the task away. */
  public static void discarded(@Nullable Object task) {
    Trail trail = Trails.current();
    if (trail != null && task != null) {
      Loss loss = loss(task, Ending.TASK_REJECTED, here());
      Losses.record(loss, trail.test(), task);
      drop(task, loss, 0);
    }
  }

  private static List<StackTraceElement> here() {
    return Code.ofProgram(Code.currentStack());
  }

  private static void drop(Object task, Loss loss, long keeper) {
    Object future = Futures.futureOf(task);
    if (future instanceof Future) {
      Losses.DROPS.put(future, new Losses.Drop(new WeakReference<>(future), loss, keeper));
    }
  }

  private static Loss loss(Object task, Ending ending, List<StackTraceElement> stack) {
    return new Loss(
        ending, Losses.nameOf(Thread.currentThread()), siteOf(task), null, stack, List.of());
  }

  private static void begin(Trail trail, Object body, Object future, boolean known) {
    Submission from = known ? SUBMISSIONS.get(future) : null;
    Object awaited = trail.awaited;
    trail.task =
        new Task(
            body,
            future,
            from == null ? null : from.site(),
            from == null ? null : from.test(),
            trail.task,
            awaited);
    trail.meter.push(null);
    if (awaited != null) {
      trail.awaited = null;
    }
  }

  private static void end(Trail trail) {
    Task task = trail.task;
    if (task != null) {
      if (trail.holds.size() > 0) {
        LockHooks.taskEnds(trail, task);
      }
      if (task.outerAwaited() != null) {
        trail.awaited = task.outerAwaited();
      }
      trail.meter.pop();
      trail.task = task.outer();
      if (task.outer() == null) {
        trail.failure = null;
      }
    }
  }
}
