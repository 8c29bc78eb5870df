package org.fuellock.agent.internal.waitgraph;

import java.util.List;
import org.fuellock.agent.internal.record.Failure;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.StuckWaits.Dependency;
import org.jspecify.annotations.Nullable;

/**
 * The edge out of a waiting thread. Never compare or print one: that would run the program's code.
 *
 * @param subject a sync, a monitor, a thread, a future, the name of a class, or a checked wait
 * @param targets the threads that have to act for the wait to end
 * @param failure what became of the target, if it is gone
 * @param lostSites where the target that is gone took the lock
 * @param pool the pool in which the awaited task is queued
 */
public record WaitEdge(
    Activity activity,
    Object subject,
    List<ThreadSample> targets,
    boolean needsOnlyOne,
    @Nullable Failure failure,
    List<String> lostSites,
    @Nullable Object pool)
    implements Dependency<ThreadSample> {

  static @Nullable WaitEdge ofAll(Activity activity, Object subject, List<ThreadSample> targets) {
    return targets.isEmpty()
        ? null
        : new WaitEdge(activity, subject, targets, false, null, List.of(), null);
  }

  static @Nullable WaitEdge of(Activity activity, Object subject, @Nullable ThreadSample target) {
    return target == null ? null : ofAll(activity, subject, List.of(target));
  }

  static @Nullable WaitEdge ofAny(
      Activity activity, Object subject, List<ThreadSample> targets, @Nullable Object pool) {
    return targets.isEmpty()
        ? null
        : new WaitEdge(activity, subject, targets, true, null, List.of(), pool);
  }

  static WaitEdge abandoned(
      Activity activity, Object subject, Failure failure, List<String> sites) {
    return new WaitEdge(activity, subject, List.of(), false, failure, sites, null);
  }

  @Override
  public boolean isAbandoned() {
    return failure != null;
  }
}
