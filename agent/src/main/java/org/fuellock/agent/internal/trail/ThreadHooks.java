package org.fuellock.agent.internal.trail;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.ForkJoinWorkerThread;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Peek;
import org.fuellock.agent.internal.jdk.Threads;
import org.fuellock.ghost.internal.report.Sightings.Ending;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.jspecify.annotations.Nullable;

/** The hooks in the life of a thread, and in its waits. */
public final class ThreadHooks {
  private ThreadHooks() {}

  /** Starting a platform thread costs far more than a stack trace. Starting a virtual one, less. */
  public static void starting(Thread thread) {
    Trail starter = Trails.current();
    Code origin = starter == null || starter.origin == Code.JDK ? Code.PROGRAM : starter.origin;
    String site = null;
    if (Threads.isVirtual(thread)) {
      origin = Code.PROGRAM;
      site = starter == null ? null : starter.callSite;
    } else if (Trails.isHousekeeper(thread) || Threads.isCarrier(Thread.currentThread())) {
      // A carrier starts only its like, and the timer of sleepers that are themselves seen.
      origin = Code.JDK;
    } else {
      List<StackTraceElement> stack = Code.currentStack();
      StackTraceElement caller = Code.caller(stack);
      origin = caller == null ? origin : Code.actor(stack);
      site = caller == null || origin != Code.PROGRAM ? null : Code.site(caller);
    }
    Trail trail = new Trail(thread, origin, site, starter == null ? null : starter.test());
    if (thread instanceof ForkJoinWorkerThread && !Threads.isCarrier(thread)) {
      trail.pool = Peek.get(thread, "pool");
    }
    Trails.add(trail);
  }

  public static void dying(Throwable uncaught) {
    Trail trail = Trails.current();
    if (trail != null) {
      Task task = trail.task;
      Loss loss =
          task == null || task.site() == null
              ? Losses.thrown(Ending.THREAD_DIED, trail.startSite, uncaught)
              : Losses.thrown(Ending.TASK_FAILED, task.site(), uncaught);
      Losses.record(loss, trail.test(), task == null ? Threads.body(trail.thread) : task.body());
      orphanHolds(trail, loss);
    }
  }

  public static void ending() {
    Trail trail = Trails.current();
    if (trail != null) {
      boolean notable =
          trail.origin == Code.PROGRAM && trail.pool == null && trail.startSite != null;
      if (notable || trail.holds.size() > 0) {
        Loss loss = Losses.quiet(Ending.THREAD_ENDED, trail.thread, trail.startSite);
        Losses.recordEnd(loss, trail.test());
        orphanHolds(trail, loss);
      }
      trail.meter.close();
      Trails.remove(trail);
    }
  }

  /** Runs on the carrier, and on one at a time. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  public static void mounting(Thread virtual) {
    Trail trail = Trails.of(virtual);
    if (trail != null) {
      trail.mounts++;
    }
  }

  public static void unparking(@Nullable Thread thread) {
    Trail trail = thread == null ? null : Trails.of(thread);
    if (trail != null) {
      trail.woken = true;
    }
  }

  /** Returns what the park is to throw, if the thread is being freed from a hang. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // It has one writer.
  public static @Nullable Error unparked() {
    Trail trail = Trails.current();
    if (trail == null) {
      return null;
    }
    trail.parks++;
    trail.woken = false;
    return trail.takeEscape();
  }

  public static void queueing(boolean shared, boolean interruptibly) {
    Trail trail = Trails.current();
    if (trail != null) {
      trail.asksShared = shared;
      trail.asksInterruptibly = interruptibly;
    }
  }

  /** Notes the thread or future that the current thread joins; null when it has done so. */
  public static void joining(@Nullable Object awaited) {
    Trail trail = Trails.current();
    if (trail != null) {
      trail.awaited = awaited;
    }
  }

  private static void orphanHolds(Trail trail, Loss loss) {
    for (int i = trail.holds.size() - 1; i >= 0; i--) {
      Hold hold = trail.holds.get(i);
      Object sync = hold.subject();
      if (hold.way == Hold.Way.LOCK && hold.stands()) {
        Loss by = hold.leftBy == null ? loss : hold.leftBy;
        Losses.ORPHANS.put(sync, new Losses.Orphan(new WeakReference<>(sync), by, hold.sites()));
      }
      trail.holds.remove(i);
    }
  }
}
