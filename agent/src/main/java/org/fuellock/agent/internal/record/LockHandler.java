package org.fuellock.agent.internal.record;

import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.record.Failure.Ending;
import org.fuellock.agent.internal.record.SynchronizerHistory.Operation;
import org.jspecify.annotations.Nullable;

/** Handles the hooks on the JDK's locks and semaphores: records what is taken, and where. */
public final class LockHandler {
  private LockHandler() {}

  /** Notes the site of the call that is about to be made; null when it has returned. */
  public static void calling(ThreadRecord record, @Nullable String site) {
    record.callSite = site;
  }

  /**
   * Follows any method named as those of {@code Lock} are, whether or not it took the lock. Returns
   * the record if a hold has begun, which is then its newest.
   */
  public static @Nullable ThreadRecord locked(Object lock, String site) {
    Object sync = JdkLocks.syncOf(lock);
    ThreadRecord record = JdkLocks.isLock(sync) ? ThreadRegistry.current() : null;
    int count = record == null ? 0 : JdkLocks.holdCount(sync);
    if (record == null || count == 0) {
      return null;
    }
    int earlier = record.holds.indexOf(sync);
    if (earlier >= 0 && count > 1) {
      record.holds.get(earlier).alsoAt(site);
      return null;
    } else if (earlier >= 0) {
      record.holds.remove(earlier);
    }
    record.holds.push(sync, HeldLock.HoldType.LOCK, site).task = record.task;
    return count == 1 ? record : null;
  }

  public static void unlocked(Object lock) {
    Object sync = JdkLocks.syncOf(lock);
    ThreadRecord record = JdkLocks.isLock(sync) ? ThreadRegistry.current() : null;
    int index = record == null ? -1 : record.holds.indexOf(sync);
    if (record != null && index >= 0 && JdkLocks.holdCount(sync) == 0) {
      record.holds.remove(index);
    }
  }

  /** A hold passes to the task around this one. A worker's outermost task abandons it. */
  @SuppressWarnings("ReferenceEquality") // Equality would run the program's equals.
  static void taskEnds(ThreadRecord record, RunningTask task) {
    record.holds.prune(null);
    for (int i = 0; i < record.holds.size(); i++) {
      HeldLock hold = record.holds.get(i);
      if (hold.task == task) {
        hold.task = task.outer();
        if (task.outer() == null && record.pool != null) {
          hold.leftBy =
              record.failure != null
                  ? record.failure
                  : FailureLog.quiet(Ending.TASK_ENDED, record.thread, task.site());
        }
      }
    }
  }

  /** Counts permits that were taken from a semaphore, or released to it. */
  public static void permits(Object semaphore, Operation act, int count) {
    ThreadRecord record = ThreadRegistry.current();
    if (count > 0) {
      SynchronizerHistory.add(
          JdkLocks.syncOf(semaphore), act, count, record == null ? null : record.callSite);
    }
  }
}
