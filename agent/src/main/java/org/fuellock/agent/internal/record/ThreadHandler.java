package org.fuellock.agent.internal.record;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.ForkJoinWorkerThread;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkReflection;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.record.Failure.Ending;
import org.jspecify.annotations.Nullable;

/** Handles the hooks at which a thread starts, parks, is unparked, joins and ends. */
public final class ThreadHandler {
  private ThreadHandler() {}

  /** Starting a platform thread costs far more than a stack trace. Starting a virtual one, less. */
  public static void starting(Thread thread) {
    ThreadRecord starter = ThreadRegistry.current();
    CodeOwner origin;
    String site = null;
    if (JdkThreads.isVirtual(thread)) {
      origin = CodeOwner.PROGRAM;
      site = starter == null ? null : starter.callSite;
    } else if (ThreadOrigins.isHousekeeper(thread)
        || JdkThreads.isCarrier(Thread.currentThread())) {
      // A carrier starts only its like, and the timer of sleepers that are themselves seen.
      origin = CodeOwner.JDK;
    } else {
      List<StackTraceElement> stack = StackFrames.currentStack();
      StackTraceElement caller = StackFrames.caller(stack);
      origin = ThreadOrigins.ofStarted(thread, starter, stack);
      if (caller != null && CodeOwner.actor(stack) == CodeOwner.PROGRAM) {
        site = origin == CodeOwner.PROGRAM ? siteOf(stack, starter) : StackFrames.site(caller);
      }
    }
    ThreadRecord record =
        new ThreadRecord(thread, origin, site, starter == null ? null : starter.test());
    if (thread instanceof ForkJoinWorkerThread && !JdkThreads.isCarrier(thread)) {
      record.pool = JdkReflection.get(thread, "pool");
    }
    ThreadRegistry.add(record);
  }

  /**
   * Returns the user's line behind a thread. Where a library's executor starts it on demand, that
   * is where the executor was made; where a library's thread starts it, where that one came from.
   */
  private static @Nullable String siteOf(
      List<StackTraceElement> stack, @Nullable ThreadRecord starter) {
    int user = UserCode.innermost(stack);
    for (StackTraceElement frame : user < 0 ? stack : stack.subList(0, user)) {
      String made = TaskHandler.siteOfExecutors(frame.getClassName());
      if (made != null) {
        return made;
      }
    }
    String inherited = user < 0 && starter != null ? starter.startSite : null;
    return inherited != null && UserCode.owns(inherited) ? inherited : UserCode.site(stack);
  }

  public static void dying(ThreadRecord record, Throwable uncaught) {
    RunningTask task = record.task;
    Failure failure =
        task == null || task.site() == null
            ? FailureLog.thrown(Ending.THREAD_DIED, record.startSite, uncaught)
            : FailureLog.thrown(Ending.TASK_FAILED, task.site(), uncaught);
    FailureLog.record(
        failure, record.test(), task == null ? JdkThreads.body(record.thread) : task.body());
    record.queues.endsWith(failure);
    orphanHolds(record, failure);
  }

  public static void ending(ThreadRecord record) {
    boolean notable =
        record.origin == CodeOwner.PROGRAM && record.pool == null && record.startSite != null;
    if (notable || record.holds.size() > 0) {
      Failure failure = FailureLog.quiet(Ending.THREAD_ENDED, record.thread, record.startSite);
      FailureLog.recordEnd(failure, record.test());
      record.queues.endsWith(failure);
      orphanHolds(record, failure);
    }
    record.meter.close();
    ThreadRegistry.remove(record);
  }

  /** Runs on the carrier, and on one at a time. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  public static void mounting(Thread virtual) {
    ThreadRecord record = ThreadRegistry.of(virtual);
    if (record != null) {
      record.mounts++;
    }
  }

  public static void unparking(@Nullable Thread thread) {
    ThreadRecord record = thread == null ? null : ThreadRegistry.of(thread);
    if (record != null) {
      record.woken = true;
    }
  }

  /** Returns what the park is to throw, if the thread is being freed from a hang. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // It has one writer.
  public static @Nullable Error unparked() {
    ThreadRecord record = ThreadRegistry.current();
    if (record == null) {
      return null;
    }
    record.deadline.parkEnds();
    record.wakeUps += record.woken ? 1 : 0;
    record.parks++;
    record.woken = false;
    record.lastSample.parkEnds();
    return record.takeEscape();
  }

  public static void queueing(ThreadRecord record, boolean shared, boolean interruptibly) {
    record.asksShared = shared;
    record.asksInterruptibly = interruptibly;
  }

  /** Notes the thread or future that the current thread joins; null when it has done so. */
  public static void joining(ThreadRecord record, @Nullable Object awaited) {
    record.awaited = awaited;
  }

  private static void orphanHolds(ThreadRecord record, Failure failure) {
    for (int i = record.holds.size() - 1; i >= 0; i--) {
      HeldLock hold = record.holds.get(i);
      Object sync = hold.subject();
      if (hold.type == HeldLock.HoldType.LOCK && hold.stands()) {
        Failure by = hold.leftBy == null ? failure : hold.leftBy;
        FailureLog.ORPHANS.put(
            sync, new FailureLog.OrphanedLock(new WeakReference<>(sync), by, hold.sites()));
      }
      record.holds.remove(i);
    }
  }
}
