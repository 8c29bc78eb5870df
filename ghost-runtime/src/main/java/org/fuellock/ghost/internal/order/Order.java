package org.fuellock.ghost.internal.order;

import static java.util.Objects.requireNonNullElse;

import java.lang.ref.Cleaner;
import java.util.List;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.OrderEdge;
import org.jspecify.annotations.Nullable;

/**
 * The one order of explicit and inferred levels, shared by all threads. It has a monitor of its
 * own, so the first nesting of two locks does not wait for anybody's atomic block, and so two
 * threads that invert a pair at the same instant are seen one after the other.
 */
public final class Order {
  /** The runtime's one daemon thread. It drops the records of what has become unreachable. */
  public static final Cleaner CLEANER = Cleaner.create();

  private static final OrderGraph GRAPH = new OrderGraph();

  private Order() {}

  /**
   * Returns null unless the relation is on record, and else the locks that a thread must hold for
   * there to be nothing new to record. Takes no lock.
   */
  public static @Nullable List<Label> knownGuards(Place upper, Place lower) {
    Level high = upper.label.level();
    Level low = lower.label.level();
    if (high != null && low != null) {
      return high.compareTo(low) > 0 ? List.of() : null;
    }
    OrderNode from = upper.node;
    OrderNode to = lower.node;
    OrderEdge edge = from == null || to == null ? null : from.edgeTo(to);
    return edge == null ? null : requireNonNullElse(edge.guards(), List.of());
  }

  /**
   * Records that {@code lower} is below {@code upper}, and returns null. If that contradicts the
   * order, it records nothing and returns the edges that lead from {@code lower} down to {@code
   * upper}. Where two of them do not meet, explicit levels bridge the gap.
   */
  public static @Nullable List<OrderEdge> add(Place upper, Place lower, OrderEdge evidence) {
    if (upper.label.level() != null && lower.label.level() != null) {
      return knownGuards(upper, lower) != null ? null : List.of();
    }
    synchronized (GRAPH) {
      return GRAPH.add(nodeOf(upper), nodeOf(lower), evidence);
    }
  }

  public static List<OrderEdge> edges() {
    synchronized (GRAPH) {
      return GRAPH.edges();
    }
  }

  private static OrderNode nodeOf(Place place) {
    OrderNode known = place.node;
    if (known != null && !known.isRemoved()) {
      return known;
    }
    OrderNode node;
    if (place.label.level() != null) {
      node = GRAPH.nodeOf(place.label.level());
    } else {
      // Programs often lock in the order of creation, and then no rank ever has to change.
      node = GRAPH.newNode(place.label.number());
      place.removal = CLEANER.register(place, () -> remove(node));
    }
    place.node = node;
    return node;
  }

  private static void remove(OrderNode node) {
    synchronized (GRAPH) {
      GRAPH.remove(node);
    }
  }
}
