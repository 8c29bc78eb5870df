package org.fuellock.ghost.internal.order;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.internal.report.Findings.Edge;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.jspecify.annotations.Nullable;

/**
 * A graph that refuses the edge that would close a cycle, unless the cycle has a {@linkplain Gates
 * gate}. Not thread-safe. Edges point down the order. Each explicit level in use is one node, with
 * an implied edge to the next lower one.
 *
 * <p>Ranks rule most cycles out, and the gates of a {@link Cluster} excuse most others. Paths are
 * searched only for a report, and in a cluster whose cycles have different gates.
 */
final class OrderGraph {
  private static final int RANK_SPACING = 1024;

  private final TreeMap<Level, Node> levels = new TreeMap<>();

  /** The ring of all nodes runs through this one. */
  private final Node ring = new Node(null);

  Node newNode(long position) {
    Node node = new Node(null);
    node.link(ring, null, null);
    Cluster.found(node, position * RANK_SPACING);
    return node;
  }

  Node nodeOf(Level level) {
    Node node = levels.get(level);
    if (node == null) {
      Node higher = valueOf(levels.higherEntry(level));
      Node lower = valueOf(levels.lowerEntry(level));
      node = new Node(level);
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
   * Adds an edge, or takes from a known one the gates that it lacks this time, and returns null. If
   * that would leave a cycle with no gate, returns its other edges instead.
   */
  @Nullable List<Edge> add(Node from, Node to, Edge seen) {
    Edge known = from.edgeTo(to);
    Edge edge = known == null ? seen : seen.withGates(Gates.common(known.gates(), seen.gates()));
    List<Edge> others = opposing(from, to, edge.gates());
    if (others != null) {
      dropIfUnusedLevel(from);
      dropIfUnusedLevel(to);
      return others;
    }
    if (!Cluster.makeRoom(from, to, /* merging= */ true)) {
      from.cluster.narrow(edge.gates());
    }
    from.below.put(to, edge);
    to.above.put(from, edge);
    return null;
  }

  /** Returns the other edges of a cycle with no gate that such an edge would close, if any. */
  static @Nullable List<Edge> opposing(Node from, Node to, @Nullable List<Label> gates) {
    List<Node> cycle = from == to ? List.of() : openCycle(from, to, gates);
    return cycle == null
        ? null
        : IntStream.range(1, cycle.size())
            .mapToObj(i -> cycle.get(i - 1).edgeTo(cycle.get(i)))
            .filter(Objects::nonNull)
            .toList();
  }

  private static @Nullable List<Node> openCycle(Node from, Node to, @Nullable List<Label> gates) {
    // An edge with no gate is about to be refused if it closes a cycle, so it merges nothing yet.
    boolean harmless =
        Cluster.makeRoom(from, to, /* merging= */ !Gates.isOpen(gates))
            || !Gates.isOpen(Gates.common(from.cluster.gates(), gates));
    return harmless ? null : Gates.openPath(to, from, gates);
  }

  void remove(Node node) {
    for (Node upper : node.above.edges.keySet()) {
      upper.below.remove(node);
    }
    for (Node lower : node.below.edges.keySet()) {
      lower.above.remove(node);
    }
    node.above.edges.keySet().forEach(this::dropIfUnusedLevel);
    node.below.edges.keySet().forEach(this::dropIfUnusedLevel);
    node.above.clear();
    node.below.clear();
    node.cluster.remove(node);
    node.unlink();
  }

  List<Edge> edges() {
    List<Edge> all = new ArrayList<>();
    for (Node node = ring.next(); node != ring; node = node.next()) {
      all.addAll(node.below.edges.values());
    }
    return all;
  }

  private void dropIfUnusedLevel(Node node) {
    if (node.level != null
        && node.above.edges.isEmpty()
        && node.below.edges.isEmpty()
        && levels.remove(node.level, node)) {
      remove(node);
    }
  }

  private static @Nullable Node valueOf(Map.@Nullable Entry<Level, Node> entry) {
    return entry == null ? null : entry.getValue();
  }
}
