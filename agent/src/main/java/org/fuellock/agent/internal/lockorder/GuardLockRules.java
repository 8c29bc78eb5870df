package org.fuellock.agent.internal.lockorder;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.fuellock.agent.internal.record.HeldLock;
import org.fuellock.agent.internal.record.HeldLocks;
import org.fuellock.ghost.internal.order.OrderGraph;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.OrderEdge;
import org.fuellock.ghost.internal.report.Site;

/**
 * A <b>guard lock</b> is one that is held around every nesting of a cycle. Only one thread at a
 * time can then be on the cycle, so it cannot deadlock. This finds the guard locks of a nesting,
 * and covers the cases that {@link OrderGraph} does not: read locks, and checked mode's own cycles.
 */
final class GuardLockRules {
  /** Only this many of a thread's outermost locks can be guard locks. */
  private static final int MAX_GUARDS = 8;

  private final LockNodeTable nodes;

  /** The read locks around each nesting, by its inner site. Guarded by {@link LockOrderGraph}. */
  private final Map<Site, List<Label>> readGuards = new WeakHashMap<>();

  GuardLockRules(LockNodeTable nodes) {
    this.nodes = nodes;
  }

  /** Returns the other locks that the thread holds: exclusively, or else for reading. */
  List<Label> around(HeldLocks holds, HeldLock outer, HeldLock inner, boolean reads, boolean adds) {
    List<Label> guards = new ArrayList<>();
    for (int i = 0; i < Math.min(holds.size(), MAX_GUARDS); i++) {
      HeldLock hold = holds.get(i);
      if (hold != inner && hold.subject() != outer.subject() && hold.isRead() == reads) {
        LockNode node = adds ? nodes.ofOrAdd(hold) : nodes.of(hold);
        if (node != null && node.exclusive.label.isLock()) {
          guards.add(node.exclusive.label);
        }
      }
    }
    return List.copyOf(guards);
  }

  /** Whether the thread holds all of these exclusively. Takes no lock, and allocates nothing. */
  @SuppressWarnings("ForEachIterable") // An iterator might be allocated.
  boolean holdsAll(HeldLocks holds, List<Label> guards) {
    for (int i = 0; i < guards.size(); i++) {
      if (!holds(holds, guards.get(i))) {
        return false;
      }
    }
    return true;
  }

  @SuppressWarnings("ReferenceEquality") // A lock has one label.
  private boolean holds(HeldLocks holds, Label guard) {
    for (int i = 0; i < Math.min(holds.size(), MAX_GUARDS); i++) {
      LockNode node = nodes.of(holds.get(i));
      if (node != null && node.exclusive.label == guard && !holds.get(i).isRead()) {
        return true;
      }
    }
    return false;
  }

  void noteReadLocks(OrderEdge edge, List<Label> locks) {
    if (!locks.isEmpty()) {
      readGuards.put(edge.wantedSite(), locks);
    }
  }

  /** Whether one nesting of the cycle holds a read lock, and all the others its write lock. */
  boolean isGuardedByReadLock(List<OrderEdge> cycle) {
    for (OrderEdge reader : cycle) {
      for (Label guard : readGuards.getOrDefault(reader.wantedSite(), List.of())) {
        if (cycle.stream().filter(other -> requireNonNull(other.guards()).contains(guard)).count()
            == cycle.size() - 1) {
          return true;
        }
      }
    }
    return false;
  }

  /** Takes the outer and the inner lock of each nesting of a cycle, in turn. */
  boolean haveCommonGuard(List<?> ends) {
    List<Label> common = null;
    for (int i = 0; i < ends.size(); i += 2) {
      LockNode upper = nodes.get(ends.get(i));
      LockNode lower = nodes.get(ends.get(i + 1));
      List<Label> guards =
          upper == null || lower == null ? null : upper.exclusive.guardsTo(lower.exclusive);
      if (guards == null) {
        return false;
      }
      common = common == null ? guards : common.stream().filter(guards::contains).toList();
    }
    return common != null && !common.isEmpty();
  }
}
