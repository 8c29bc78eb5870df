package org.fuellock.agent.internal.waitgraph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/**
 * Finds the waits of a wait-for graph that can never end, by graph reduction, in linear time. A
 * wait may need all of its targets (the AND model) or any one (the OR model).
 */
public final class StuckWaits {
  /** What it takes for one wait to end. */
  public interface Dependency<T> {
    /** Returns the threads that have to act: at least one, unless the wait is abandoned. */
    List<T> targets();

    /** Whether any one target will do, as with a pool's workers. Else it takes all, as readers. */
    boolean needsOnlyOne();

    /** Whether a target that it cannot do without is gone. */
    boolean isAbandoned();
  }

  /** Waiters that share a list of targets, such as the writers of a lock with many readers. */
  private static final class WaiterGroup<T> {
    final List<T> waiters = new ArrayList<>(1);

    /** How many more of the targets must be free. */
    int missing;
  }

  private StuckWaits() {}

  /**
   * Returns the waiters that stay stuck however the others go on, in the order of the map. A thread
   * that is not a key is free, and so is each waiter that its free targets would let go.
   */
  public static <T> Set<T> among(Map<T, ? extends Dependency<T>> waits) {
    IdentityHashMap<List<T>, WaiterGroup<T>> needingOne = new IdentityHashMap<>();
    IdentityHashMap<List<T>, WaiterGroup<T>> needingAll = new IdentityHashMap<>();
    Map<T, List<WaiterGroup<T>>> byTarget = new HashMap<>();
    waits.forEach(
        (waiter, need) -> {
          if (!need.isAbandoned()) {
            WaiterGroup<T> group =
                (need.needsOnlyOne() ? needingOne : needingAll)
                    .computeIfAbsent(need.targets(), unused -> new WaiterGroup<>());
            if (group.waiters.isEmpty()) {
              group.missing = need.needsOnlyOne() ? 1 : need.targets().size();
              for (T target : need.targets()) {
                byTarget.computeIfAbsent(target, unused -> new ArrayList<>()).add(group);
              }
            }
            group.waiters.add(waiter);
          }
        });
    Set<T> stuck = new LinkedHashSet<>(waits.keySet());
    Queue<T> free = new ArrayDeque<>();
    byTarget.keySet().stream().filter(target -> !stuck.contains(target)).forEach(free::add);
    for (T target = free.poll(); target != null; target = free.poll()) {
      for (WaiterGroup<T> group : byTarget.getOrDefault(target, List.of())) {
        if (--group.missing == 0) {
          group.waiters.forEach(stuck::remove);
          free.addAll(group.waiters);
        }
      }
    }
    return stuck;
  }
}
