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

  /** Follows any method named as those of {@code Lock} are, whether or not it took the lock. */
  public static void locked(Object lock, String site) {
    Object sync = Locks.syncOf(lock);
    Trail trail = Locks.isLock(sync) ? Trails.current() : null;
    if (trail == null || !Locks.isHeldBy(sync, trail.thread)) {
      return;
    }
    Hold same = trail.holdOf(sync);
    if (same == null || Locks.isHeldOnce(sync)) {
      trail.holds =
          new Hold(sync, List.of(site), trail.task, null, stillHeld(trail, trail.holds, sync, 1));
    } else if (same.sites().size() < MAX_SITES && !same.sites().contains(site)) {
      List<String> sites = new ArrayList<>(same.sites());
      sites.add(site);
      trail.holds =
          new Hold(
              sync,
              List.copyOf(sites),
              same.task(),
              same.leftBy(),
              stillHeld(trail, trail.holds, sync, 1));
    }
  }

  public static void unlocked() {
    Trail trail = Trails.current();
    if (trail != null && trail.holds != null) {
      trail.holds = stillHeld(trail, trail.holds, null, 0);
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
    for (Hold hold = stillHeld(trail, trail.holds, null, 0); hold != null; hold = hold.older()) {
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
        hold = new Hold(hold.sync(), hold.sites(), task.outer(), left ? loss : null, null);
      }
      holds = hold.before(holds);
    }
    trail.holds = holds;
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

  @SuppressWarnings("ReferenceEquality")
  private static @Nullable Hold stillHeld(
      Trail trail, @Nullable Hold hold, @Nullable Object except, int depth) {
    if (hold == null || depth == MAX_HOLDS) {
      return null;
    }
    if (hold.sync() == except || !Locks.isHeldBy(hold.sync(), trail.thread)) {
      return stillHeld(trail, hold.older(), except, depth);
    }
    Hold rest = stillHeld(trail, hold.older(), except, depth + 1);
    return rest == hold.older() ? hold : hold.before(rest);
  }
}
