package org.fuellock.ghost.internal.order;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import org.fuellock.ghost.internal.order.OrderNode.Direction;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.jspecify.annotations.Nullable;

/**
 * The <b>guard locks</b> of an edge are the other locks that were held every time it was taken. A
 * cycle whose edges all share one is harmless, since only one thread at a time can be on it. Null
 * stands for every lock.
 */
final class GuardLocks {
  private GuardLocks() {}

  static @Nullable List<Label> common(@Nullable List<Label> a, @Nullable List<Label> b) {
    if (a == null || b == null) {
      return a == null ? b : a;
    }
    return b.containsAll(a) ? a : a.stream().filter(b::contains).toList();
  }

  static boolean isOpen(@Nullable List<Label> guards) {
    return guards != null && guards.isEmpty();
  }

  /**
   * Returns a path from {@code top} to {@code bottom} on which no node repeats and none of the
   * guard locks is on every edge. To find one for certain is NP-hard. This tries the shortest path,
   * and then the shortest through each other edge; it may miss one, but invents none.
   */
  static @Nullable List<OrderNode> openPath(
      OrderNode top, OrderNode bottom, @Nullable List<Label> guards) {
    Map<OrderNode, OrderNode> towardsTop = tree(top, bottom, Direction.DOWN);
    if (!towardsTop.containsKey(bottom)) {
      return null;
    }
    List<OrderNode> shortest = walk(bottom, towardsTop);
    Collections.reverse(shortest);
    List<Label> shared = along(shortest, guards);
    if (isOpen(shared)) {
      return shortest;
    }
    Map<OrderNode, OrderNode> towardsBottom = tree(bottom, top, Direction.UP);
    for (OrderNode upper : towardsTop.keySet()) {
      for (OrderNode lower : upper.neighbours(Direction.DOWN)) {
        if (towardsBottom.containsKey(lower)
            && !Objects.equals(shared, common(shared, upper.guardsTo(lower)))) {
          List<OrderNode> path = walk(upper, towardsTop);
          Collections.reverse(path);
          path.addAll(walk(lower, towardsBottom));
          if (isOpen(along(path, guards)) && new HashSet<>(path).size() == path.size()) {
            return path;
          }
        }
      }
    }
    return null;
  }

  private static @Nullable List<Label> along(List<OrderNode> path, @Nullable List<Label> guards) {
    for (int i = 1; i < path.size(); i++) {
      guards = common(guards, path.get(i - 1).guardsTo(path.get(i)));
    }
    return guards;
  }

  /** Maps each node that the root reaches, short of passing the goal, to the one before it. */
  private static Map<OrderNode, OrderNode> tree(
      OrderNode root, OrderNode goal, Direction direction) {
    int sign = direction == Direction.DOWN ? 1 : -1;
    Map<OrderNode, OrderNode> parents = new LinkedHashMap<>(Map.of(root, root));
    Queue<OrderNode> frontier = new ArrayDeque<>(List.of(root));
    for (OrderNode node = frontier.poll(); node != null; node = frontier.poll()) {
      for (OrderNode next : node.neighbours(direction)) {
        boolean inRange = sign * next.cluster.rank() <= sign * goal.cluster.rank();
        if (inRange && parents.putIfAbsent(next, node) == null && next != goal) {
          frontier.add(next);
        }
      }
    }
    return parents;
  }

  private static List<OrderNode> walk(OrderNode start, Map<OrderNode, OrderNode> parents) {
    List<OrderNode> path = new ArrayList<>(List.of(start));
    for (OrderNode node = start; parents.get(node) != node; path.add(node)) {
      node = requireNonNull(parents.get(node));
    }
    return path;
  }
}
