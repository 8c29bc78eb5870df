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
import org.fuellock.ghost.internal.order.Node.Direction;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.jspecify.annotations.Nullable;

/**
 * The <b>gates</b> of an edge are the other locks that were held every time it was taken. A cycle
 * whose edges all have one gate is harmless, since only one thread at a time can be on it. Null
 * stands for every lock.
 */
final class Gates {
  private Gates() {}

  static @Nullable List<Label> common(@Nullable List<Label> a, @Nullable List<Label> b) {
    if (a == null || b == null) {
      return a == null ? b : a;
    }
    return b.containsAll(a) ? a : a.stream().filter(b::contains).toList();
  }

  static boolean isOpen(@Nullable List<Label> gates) {
    return gates != null && gates.isEmpty();
  }

  /**
   * Returns a path from {@code top} to {@code bottom} on which no node repeats and none of the
   * gates is on every edge. To find one for certain is NP-hard. This tries the shortest path, and
   * then the shortest through each other edge; it may miss one, but invents none.
   */
  static @Nullable List<Node> openPath(Node top, Node bottom, @Nullable List<Label> gates) {
    Map<Node, Node> towardsTop = tree(top, bottom, Direction.DOWN);
    if (!towardsTop.containsKey(bottom)) {
      return null;
    }
    List<Node> shortest = walk(bottom, towardsTop);
    Collections.reverse(shortest);
    List<Label> shared = along(shortest, gates);
    if (isOpen(shared)) {
      return shortest;
    }
    Map<Node, Node> towardsBottom = tree(bottom, top, Direction.UP);
    for (Node upper : towardsTop.keySet()) {
      for (Node lower : upper.neighbours(Direction.DOWN)) {
        if (towardsBottom.containsKey(lower)
            && !Objects.equals(shared, common(shared, upper.gatesTo(lower)))) {
          List<Node> path = walk(upper, towardsTop);
          Collections.reverse(path);
          path.addAll(walk(lower, towardsBottom));
          if (isOpen(along(path, gates)) && new HashSet<>(path).size() == path.size()) {
            return path;
          }
        }
      }
    }
    return null;
  }

  private static @Nullable List<Label> along(List<Node> path, @Nullable List<Label> gates) {
    for (int i = 1; i < path.size(); i++) {
      gates = common(gates, path.get(i - 1).gatesTo(path.get(i)));
    }
    return gates;
  }

  /** Maps each node that the root reaches, short of passing the goal, to the one before it. */
  private static Map<Node, Node> tree(Node root, Node goal, Direction direction) {
    int sign = direction == Direction.DOWN ? 1 : -1;
    Map<Node, Node> parents = new LinkedHashMap<>(Map.of(root, root));
    Queue<Node> frontier = new ArrayDeque<>(List.of(root));
    for (Node node = frontier.poll(); node != null; node = frontier.poll()) {
      for (Node next : node.neighbours(direction)) {
        boolean inRange = sign * next.cluster.rank() <= sign * goal.cluster.rank();
        if (inRange && parents.putIfAbsent(next, node) == null && next != goal) {
          frontier.add(next);
        }
      }
    }
    return parents;
  }

  private static List<Node> walk(Node start, Map<Node, Node> parents) {
    List<Node> path = new ArrayList<>(List.of(start));
    for (Node node = start; parents.get(node) != node; path.add(node)) {
      node = requireNonNull(parents.get(node));
    }
    return path;
  }
}
