package org.fuellock.ghost.internal.waits;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/** Which of many waits can never end, in time linear in their number and that of their debtors. */
public final class Stuck {
  /** What it takes for one wait to end. */
  public interface Need<T> {
    /** Returns the threads that have to act: at least one, unless the wait is abandoned. */
    List<T> debtors();

    /** Whether any one debtor will do, as with a pool's workers. Else it takes all, as readers. */
    default boolean needsOnlyOne() {
      return false;
    }

    /** Whether a debtor that it cannot do without is gone. */
    default boolean isAbandoned() {
      return false;
    }
  }

  private Stuck() {}

  /**
   * Returns the waiters that stay stuck however the others go on, in the order of the map. A thread
   * that is not a key is free, and so is each waiter that its free debtors would let go.
   */
  public static <T> Set<T> among(Map<T, ? extends Need<T>> waits) {
    Map<T, List<T>> creditors = new HashMap<>();
    Map<T, Integer> missing = new HashMap<>();
    waits.forEach(
        (waiter, need) -> {
          if (!need.isAbandoned()) {
            missing.put(waiter, need.needsOnlyOne() ? 1 : need.debtors().size());
            for (T debtor : need.debtors()) {
              creditors.computeIfAbsent(debtor, unused -> new ArrayList<>()).add(waiter);
            }
          }
        });
    Set<T> stuck = new LinkedHashSet<>(waits.keySet());
    Queue<T> free = new ArrayDeque<>();
    creditors.keySet().stream().filter(debtor -> !stuck.contains(debtor)).forEach(free::add);
    for (T debtor = free.poll(); debtor != null; debtor = free.poll()) {
      for (T waiter : creditors.getOrDefault(debtor, List.of())) {
        if (missing.merge(waiter, -1, Integer::sum) == 0) {
          stuck.remove(waiter);
          free.add(waiter);
        }
      }
    }
    return stuck;
  }
}
