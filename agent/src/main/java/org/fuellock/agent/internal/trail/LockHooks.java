package org.fuellock.agent.internal.trail;

import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.ghost.internal.report.Sightings.Act;
import org.fuellock.ghost.internal.report.Sightings.Ending;
import org.jspecify.annotations.Nullable;

/** The hooks at the program's calls on locks and other synchronizers. They only note places. */
public final class LockHooks {
  private LockHooks() {}

  /** Notes the site of the call that is about to be made; null when it has returned. */
  public static void calling(@Nullable String site) {
    Trail trail = Trails.current();
    if (trail != null) {
      trail.callSite = site;
    }
  }

  /**
   * Follows any method named as those of {@code Lock} are, whether or not it took the lock. Returns
   * the trail if a hold has begun, which is then its newest.
   */
  public static @Nullable Trail locked(Object lock, String site) {
    Object sync = Locks.syncOf(lock);
    Trail trail = Locks.isLock(sync) ? Trails.current() : null;
    int count = trail == null ? 0 : Locks.holdCount(sync);
    if (trail == null || count == 0) {
      return null;
    }
    int earlier = trail.holds.indexOf(sync);
    if (earlier >= 0 && count > 1) {
      trail.holds.get(earlier).alsoAt(site);
      return null;
    } else if (earlier >= 0) {
      trail.holds.remove(earlier);
    }
    trail.holds.push(sync, Hold.Way.LOCK, site).task = trail.task;
    return count == 1 ? trail : null;
  }

  public static void unlocked(Object lock) {
    Object sync = Locks.syncOf(lock);
    Trail trail = Locks.isLock(sync) ? Trails.current() : null;
    int index = trail == null ? -1 : trail.holds.indexOf(sync);
    if (trail != null && index >= 0 && Locks.holdCount(sync) == 0) {
      trail.holds.remove(index);
    }
  }

  public static void permitsTaken(Object semaphore, int count) {
    permits(semaphore, Act.TOOK, count);
  }

  public static void permitsReleased(Object semaphore, int count) {
    permits(semaphore, Act.RELEASED, count);
  }

  public static void countedDown(Object latch, String site) {
    History.add(Locks.syncOf(latch), Act.COUNTED_DOWN, 1, site);
  }

  public static void wokeOne(Object conditionOrMonitor, String site) {
    History.add(conditionOrMonitor, Act.WOKE_ONE, 1, site);
  }

  public static void wokeAll(Object conditionOrMonitor, String site) {
    History.add(conditionOrMonitor, Act.WOKE_ALL, 1, site);
  }

  /** A hold passes to the task around this one. A worker's outermost task abandons it. */
  @SuppressWarnings("ReferenceEquality") // Equality would run the program's equals.
  static void taskEnds(Trail trail, Task task) {
    trail.holds.prune(null);
    for (int i = 0; i < trail.holds.size(); i++) {
      Hold hold = trail.holds.get(i);
      if (hold.task == task) {
        hold.task = task.outer();
        if (task.outer() == null && trail.pool != null) {
          hold.leftBy =
              trail.failure != null
                  ? trail.failure
                  : Losses.quiet(Ending.TASK_ENDED, trail.thread, task.site());
        }
      }
    }
  }

  private static void permits(Object semaphore, Act act, int count) {
    Trail trail = Trails.current();
    if (count > 0) {
      History.add(Locks.syncOf(semaphore), act, count, trail == null ? null : trail.callSite);
    }
  }
}
