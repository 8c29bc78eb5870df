package org.fuellock.agent.internal.trail;

import java.util.ArrayList;
import java.util.List;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.ghost.internal.report.Sightings.Act;
import org.fuellock.ghost.internal.report.Sightings.Ending;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.jspecify.annotations.Nullable;

/** The hooks at the program's calls on locks and other synchronizers. They only note places. */
public final class LockHooks {
  private static final int MAX_SITES = 4;

  /** Of more holds than this, the oldest lose their sites. That bounds the cost of a hook. */
  private static final int MAX_HOLDS = 16;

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
    Hold same = count == 1 ? null : trail.holdOf(sync);
    if (same == null) {
      Hold others = stillHeld(trail.holds(), sync);
      trail.setHolds(new Hold(sync, site, List.of(), false, trail.task, null, others));
    } else if (same.again().size() < MAX_SITES - 1
        && !same.site().equals(site)
        && !same.again().contains(site)) {
      trail.setHolds(same.alsoAt(site).before(stillHeld(trail.holds(), sync)));
    }
    return count == 1 ? trail : null;
  }

  public static void unlocked() {
    Trail trail = Trails.current();
    Hold newest = trail == null ? null : trail.holds();
    if (trail != null && newest != null) {
      trail.setHolds(stillHeld(newest, null));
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
  static void taskEnds(Trail trail, Task task) {
    List<Hold> kept = new ArrayList<>();
    for (Hold hold = stillHeld(trail.holds(), null); hold != null; hold = hold.older()) {
      kept.add(hold);
    }
    Hold holds = null;
    for (int i = kept.size() - 1; i >= 0; i--) {
      Hold hold = kept.get(i);
      if (isOf(hold, task)) {
        Loss loss =
            trail.failure != null
                ? trail.failure
                : Losses.quiet(Ending.TASK_ENDED, trail.thread, task.site());
        boolean left = task.outer() == null && trail.pool != null;
        hold = hold.passedTo(task.outer(), left ? loss : null);
      }
      holds = hold.before(holds);
    }
    trail.setHolds(holds);
  }

  @SuppressWarnings("ReferenceEquality") // Equality would run the program's equals.
  private static boolean isOf(Hold hold, Task task) {
    return hold.task() == task;
  }

  private static void permits(Object semaphore, Act act, int count) {
    Trail trail = Trails.current();
    if (count > 0) {
      History.add(Locks.syncOf(semaphore), act, count, trail == null ? null : trail.callSite);
    }
  }

  /** Returns the holds that the current thread still has. Most often that allocates nothing. */
  private static @Nullable Hold stillHeld(@Nullable Hold holds, @Nullable Object except) {
    Hold newest = holds;
    while (newest != null && !isKept(newest, except)) {
      newest = newest.older();
    }
    int depth = 1;
    for (Hold hold = newest == null ? null : newest.older(); hold != null; hold = hold.older()) {
      if (++depth == MAX_HOLDS || !isKept(hold, except)) {
        return copy(newest, except, MAX_HOLDS - 1);
      }
    }
    return newest;
  }

  private static @Nullable Hold copy(@Nullable Hold hold, @Nullable Object except, int room) {
    if (hold == null || room == 0) {
      return null;
    }
    return isKept(hold, except)
        ? hold.before(copy(hold.older(), except, room - 1))
        : copy(hold.older(), except, room);
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean isKept(Hold hold, @Nullable Object except) {
    return hold.sync() != except && Locks.holdCount(hold.sync()) > 0;
  }
}
