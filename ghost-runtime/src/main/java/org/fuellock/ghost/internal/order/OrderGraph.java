package org.fuellock.ghost.internal.order;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.internal.report.Findings.Edge;
import org.jspecify.annotations.Nullable;

/**
 * A graph that refuses the edge that would close a cycle. Not thread-safe, except for {@link
 * Node#hasEdgeTo}. Edges point down the order. Each explicit level in use is one node, with an
 * implied edge to the next lower one.
 *
 * <p>Every node has a rank, and every edge goes to a greater rank. An edge that agrees with the
 * ranks cannot close a cycle and costs nothing. For one that does not, either its head and some
 * descendants move down, or its tail and some ancestors move up; meeting the other end of the edge
 * on the way is a cycle. Both moves are tried with a doubling budget, so the cost is that of the
 * cheaper one, and a long chain is built in near-linear time from either end. Nothing recurses.
 */
final class OrderGraph {
  private static final int RANK_SPACING = 1024;
  private static final int FIRST_BUDGET = 8;

  private final TreeMap<Level, Node> levels = new TreeMap<>();

  /** The ring of all nodes runs through this one. */
  private final Node ring = new Node(null, 0);

  static final class Node {
    private final @Nullable Level level;
    private final Neighbours above = new Neighbours();
    private final Neighbours below = new Neighbours();
    private long rank;
    private Node previous = this;
    private Node next = this;

    private Node(@Nullable Level level, long rank) {
      this.level = level;
      this.rank = rank;
    }

    boolean hasEdgeTo(Node other) {
      return below.edges.containsKey(other);
    }

    boolean isRemoved() {
      return next == this;
    }
  }

  /** A hash table never shrinks, and a lock may once have had a million neighbours. */
  private static final class Neighbours {
    volatile Map<Node, Edge> edges = Map.of();
    private int peakSize;

    void put(Node node, Edge edge) {
      if (edges.isEmpty()) {
        edges = Map.of(node, edge);
      } else {
        if (peakSize == 1) {
          edges = new ConcurrentHashMap<>(edges);
        }
        edges.put(node, edge);
      }
      peakSize = Math.max(peakSize, edges.size());
    }

    void remove(Node node) {
      if (edges.size() == 1) {
        clear();
        return;
      }
      edges.remove(node);
      if (edges.size() < peakSize / 8) {
        edges = new ConcurrentHashMap<>(edges);
        peakSize = edges.size();
      }
    }

    void clear() {
      edges = Map.of();
      peakSize = 0;
    }
  }

  private enum Direction {
    DOWN(1),
    UP(-1);

    final int sign;

    Direction(int sign) {
      this.sign = sign;
    }
  }

  private enum Move {
    DONE,
    CYCLE,
    OVER_BUDGET
  }

  Node newNode(long position) {
    return linked(new Node(null, position * RANK_SPACING));
  }

  Node nodeOf(Level level) {
    Node node = levels.get(level);
    if (node == null) {
      node = linked(new Node(level, 0));
      levels.put(level, node);
      Node higher = adjacentLevel(node, Direction.UP);
      Node lower = adjacentLevel(node, Direction.DOWN);
      if (higher != null) {
        node.rank = higher.rank + 1;
      }
      if (lower != null) {
        makeRoom(node, lower);
      }
    }
    return node;
  }

  /** Returns null if the edge was added, or else the edges on a shortest path the other way. */
  @Nullable List<Edge> add(Node from, Node to, Edge edge) {
    if (from.hasEdgeTo(to)) {
      return null;
    }
    if (from == to || !makeRoom(from, to)) {
      List<Edge> path = path(to, from);
      dropIfUnusedLevel(from);
      dropIfUnusedLevel(to);
      return path;
    }
    from.below.put(to, edge);
    to.above.put(from, edge);
    return null;
  }

  void remove(Node node) {
    for (Node upper : node.above.edges.keySet()) {
      upper.below.remove(node);
      dropIfUnusedLevel(upper);
    }
    for (Node lower : node.below.edges.keySet()) {
      lower.above.remove(node);
      dropIfUnusedLevel(lower);
    }
    node.above.clear();
    node.below.clear();
    unlink(node);
  }

  List<Edge> edges() {
    List<Edge> all = new ArrayList<>();
    for (Node node = ring.next; node != ring; node = node.next) {
      all.addAll(node.below.edges.values());
    }
    return all;
  }

  /** Changes ranks so that an edge between the two would agree with them, unless it cannot. */
  private boolean makeRoom(Node from, Node to) {
    Move move = from.rank < to.rank ? Move.DONE : Move.OVER_BUDGET;
    for (long budget = FIRST_BUDGET; move == Move.OVER_BUDGET; budget *= 2) {
      move = move(to, from, Direction.DOWN, budget);
      if (move == Move.OVER_BUDGET) {
        move = move(from, to, Direction.UP, budget);
      }
    }
    return move == Move.DONE;
  }

  /** Moves {@code start} just past {@code anchor}, pushing along whatever is then in its way. */
  private Move move(Node start, Node anchor, Direction direction, long budget) {
    int sign = direction.sign;
    Map<Node, Long> newRanks = new HashMap<>();
    // The old ranks are a topological order, so a node's new rank is final when it is taken.
    Queue<Node> pushed = new PriorityQueue<>(Comparator.comparingLong(node -> sign * node.rank));
    newRanks.put(start, anchor.rank + sign);
    pushed.add(start);
    for (Node node = pushed.poll(); node != null; node = pushed.poll()) {
      long rank = newRanks.getOrDefault(node, node.rank);
      for (Iterator<Node> neighbours = neighbours(node, direction); neighbours.hasNext(); ) {
        Node neighbour = neighbours.next();
        if (neighbour == anchor) {
          return Move.CYCLE;
        }
        if (--budget < 0) {
          return Move.OVER_BUDGET;
        }
        if (sign * newRanks.getOrDefault(neighbour, neighbour.rank) <= sign * rank
            && newRanks.put(neighbour, rank + sign) == null) {
          pushed.add(neighbour);
        }
      }
    }
    newRanks.forEach((node, rank) -> node.rank = rank);
    return Move.DONE;
  }

  private List<Edge> path(Node from, Node to) {
    Map<Node, Node> reachedFrom = new HashMap<>();
    Queue<Node> frontier = new ArrayDeque<>(List.of(from));
    while (from != to && !reachedFrom.containsKey(to)) {
      Node node = frontier.remove();
      neighbours(node, Direction.DOWN)
          .forEachRemaining(
              lower -> {
                if (lower.rank <= to.rank && reachedFrom.putIfAbsent(lower, node) == null) {
                  frontier.add(lower);
                }
              });
    }
    List<Edge> path = new ArrayList<>();
    Node lower = to;
    for (Node upper = reachedFrom.get(to); upper != null; upper = reachedFrom.get(upper)) {
      Edge edge = upper.below.edges.get(lower);
      if (edge != null) {
        path.add(edge);
      }
      lower = upper;
    }
    Collections.reverse(path);
    return path;
  }

  private Iterator<Node> neighbours(Node node, Direction direction) {
    Set<Node> inferred = (direction == Direction.DOWN ? node.below : node.above).edges.keySet();
    Node implied = adjacentLevel(node, direction);
    return implied == null
        ? inferred.iterator()
        : Stream.concat(Stream.of(implied), inferred.stream()).iterator();
  }

  private @Nullable Node adjacentLevel(Node node, Direction direction) {
    if (node.level == null) {
      return null;
    }
    Map.Entry<Level, Node> entry =
        direction == Direction.DOWN
            ? levels.lowerEntry(node.level)
            : levels.higherEntry(node.level);
    return entry == null ? null : entry.getValue();
  }

  private void dropIfUnusedLevel(Node node) {
    if (node.level != null && node.above.edges.isEmpty() && node.below.edges.isEmpty()) {
      levels.remove(node.level);
      unlink(node);
    }
  }

  private Node linked(Node node) {
    node.previous = ring.previous;
    node.next = ring;
    ring.previous.next = node;
    ring.previous = node;
    return node;
  }

  private static void unlink(Node node) {
    node.previous.next = node.next;
    node.next.previous = node.previous;
    node.previous = node;
    node.next = node;
  }
}
