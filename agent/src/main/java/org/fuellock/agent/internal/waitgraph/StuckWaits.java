package org.fuellock.agent.internal.waitgraph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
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

  private StuckWaits() {}

  /**
   * Returns the waiters that stay stuck however the others go on, in the order of the map. A thread
   * that is not a key is free, and so is each waiter that its free targets would let go.
   */
  public static <T> Set<T> among(Map<T, ? extends Dependency<T>> waits) {
    Map<T, List<T>> waiters = new HashMap<>();
    Map<T, Integer> missing = new HashMap<>();
    waits.forEach(
        (waiter, need) -> {
          if (!need.isAbandoned()) {
            missing.put(waiter, need.needsOnlyOne() ? 1 : need.targets().size());
            for (T target : need.targets()) {
              waiters.computeIfAbsent(target, unused -> new ArrayList<>()).add(waiter);
            }
          }
        });
    Set<T> stuck = new LinkedHashSet<>(waits.keySet());
    Queue<T> free = new ArrayDeque<>();
    waiters.keySet().stream().filter(target -> !stuck.contains(target)).forEach(free::add);
    for (T target = free.poll(); target != null; target = free.poll()) {
      for (T waiter : waiters.getOrDefault(target, List.of())) {
        if (missing.merge(waiter, -1, Integer::sum) == 0) {
          stuck.remove(waiter);
          free.add(waiter);
        }
      }
    }
    return stuck;
  }
}
