package org.fuellock.agent.internal.lockorder;

import java.util.List;
import org.fuellock.ghost.internal.order.OrderGraph;
import org.fuellock.ghost.internal.order.OrderNode;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.OrderEdge;
import org.jspecify.annotations.Nullable;

/** A vertex of the lock order: a lock, or for a read-write lock one of its two modes. */
final class OrderVertex {
  final Label label;
  final OrderNode node;

  OrderVertex(Label label, OrderGraph graph) {
    this.label = label;
    this.node = graph.newNode(label.number());
  }

  /** Returns the guard locks of the edge to the other, or null if there is none. Takes no lock. */
  @Nullable List<Label> guardsTo(OrderVertex inner) {
    OrderEdge edge = node.edgeTo(inner.node);
    return edge == null ? null : edge.guards();
  }
}
