package org.fuellock.ghost.internal.order;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.OrderEdge;
import org.jspecify.annotations.Nullable;

/**
 * A graph that refuses the edge that would close a cycle, unless the cycle has a {@linkplain
 * GuardLocks guard lock}. Not thread-safe. Edges point down the order. Each explicit level in use
 * is one node, with an implied edge to the next lower one.
 *
 * <p>Ranks rule most cycles out, and the guard locks of a {@link Cluster} excuse most others. Paths
 * are searched only for a report, and in a cluster whose cycles have different guard locks.
 */
public final class OrderGraph {
  private static final int RANK_SPACING = 1024;

  private final TreeMap<Level, OrderNode> levels = new TreeMap<>();

  /** The ring of all nodes runs through this one. */
  private final OrderNode ring = new OrderNode(null);

  public OrderNode newNode(long position) {
    OrderNode node = new OrderNode(null);
    node.link(ring, null, null);
    Cluster.found(node, position * RANK_SPACING);
    return node;
  }

  OrderNode nodeOf(Level level) {
    OrderNode node = levels.get(level);
    if (node == null) {
      OrderNode higher = valueOf(levels.higherEntry(level));
      OrderNode lower = valueOf(levels.lowerEntry(level));
      node = new OrderNode(level);
      levels.put(level, node);
      node.link(ring, higher, lower);
      Cluster.found(node, higher == null ? 0 : higher.cluster.rank() + 1);
      if (lower != null) {
        Cluster.makeRoom(node, lower, /* merging= */ true);
      }
    }
    return node;
  }

  /**
   * Adds an edge, or takes from a known one the guard locks that it lacks this time, and returns
   * null. If that would leave a cycle with no guard lock, returns its other edges instead.
   */
  public @Nullable List<OrderEdge> add(OrderNode from, OrderNode to, OrderEdge seen) {
    OrderEdge known = from.edgeTo(to);
    OrderEdge edge =
        known == null ? seen : seen.withGuards(GuardLocks.common(known.guards(), seen.guards()));
    List<OrderEdge> others = opposing(from, to, edge.guards());
    if (others != null) {
      dropIfUnusedLevel(from);
      dropIfUnusedLevel(to);
      return others;
    }
    if (!Cluster.makeRoom(from, to, /* merging= */ true)) {
      from.cluster.narrow(edge.guards());
    }
    from.below.put(to, edge);
    to.above.put(from, edge);
    return null;
  }

  /**
   * Returns the other edges of a cycle with no guard lock that such an edge would close, if any.
   */
  public static @Nullable List<OrderEdge> opposing(
      OrderNode from, OrderNode to, @Nullable List<Label> guards) {
    List<OrderNode> cycle = from == to ? List.of() : openCycle(from, to, guards);
    return cycle == null
        ? null
        : IntStream.range(1, cycle.size())
            .mapToObj(i -> cycle.get(i - 1).edgeTo(cycle.get(i)))
            .filter(Objects::nonNull)
            .toList();
  }

  private static @Nullable List<OrderNode> openCycle(
      OrderNode from, OrderNode to, @Nullable List<Label> guards) {
    // An edge with no guard lock is about to be refused if it closes a cycle, so it merges nothing
    // yet.
    boolean harmless =
        Cluster.makeRoom(from, to, /* merging= */ !GuardLocks.isOpen(guards))
            || !GuardLocks.isOpen(GuardLocks.common(from.cluster.guards(), guards));
    return harmless ? null : GuardLocks.openPath(to, from, guards);
  }

  public void remove(OrderNode node) {
    for (OrderNode upper : node.above.edges.keySet()) {
      upper.below.remove(node);
    }
    for (OrderNode lower : node.below.edges.keySet()) {
      lower.above.remove(node);
    }
    node.above.edges.keySet().forEach(this::dropIfUnusedLevel);
    node.below.edges.keySet().forEach(this::dropIfUnusedLevel);
    node.above.clear();
    node.below.clear();
    node.cluster.remove(node);
    node.unlink();
  }

  List<OrderEdge> edges() {
    List<OrderEdge> all = new ArrayList<>();
    for (OrderNode node = ring.next(); node != ring; node = node.next()) {
      all.addAll(node.below.edges.values());
    }
    return all;
  }

  private void dropIfUnusedLevel(OrderNode node) {
    if (node.level != null
        && node.above.edges.isEmpty()
        && node.below.edges.isEmpty()
        && levels.remove(node.level, node)) {
      remove(node);
    }
  }

  private static @Nullable OrderNode valueOf(Map.@Nullable Entry<Level, OrderNode> entry) {
    return entry == null ? null : entry.getValue();
  }
}
