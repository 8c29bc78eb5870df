package org.fuellock.ghost.internal.order;

import java.util.List;
import org.fuellock.ghost.internal.report.Findings.Edge;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.jspecify.annotations.Nullable;

/**
 * An inferred order among locks that are seen from outside. Unlike {@link Order}, it is told when a
 * lock is gone, and so needs no thread. Its user takes turns, except to ask a spot.
 */
public final class OutsideOrder {
  /** A lock's place in the order. */
  public static final class Spot {
    public final Label label;
    private final Node node;

    private Spot(Label label, Node node) {
      this.label = label;
      this.node = node;
    }

    public boolean hasAbove() {
      return !node.above.edges.isEmpty();
    }

    /** If so, a relation to the other closes no cycle. Racy: while ranks move, it may be wrong. */
    public boolean ranksAbove(Spot lower) {
      return node.cluster.rank() < lower.node.cluster.rank();
    }

    /** Returns the gates of the relation, or null unless it is on record. */
    public @Nullable List<Label> gatesTo(Spot lower) {
      Edge edge = node.edgeTo(lower.node);
      return edge == null ? null : edge.gates();
    }
  }

  private final OrderGraph graph = new OrderGraph();

  public Spot newSpot(Label label) {
    return new Spot(label, graph.newNode(label.number()));
  }

  /** As {@link Order#add}. */
  public @Nullable List<Edge> add(Spot upper, Spot lower, Edge evidence) {
    return graph.add(upper.node, lower.node, evidence);
  }

  /** Returns what {@link #add} would, and records nothing. */
  public @Nullable List<Edge> opposing(Spot upper, Spot lower, List<Label> gates) {
    return OrderGraph.opposing(upper.node, lower.node, gates);
  }

  public void forget(Spot spot) {
    graph.remove(spot.node);
  }
}
