package org.fuellock.ghost.internal.order;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.OrderEdge;
import org.jspecify.annotations.Nullable;

/** A lock, a signal or an explicit level in the {@link OrderGraph}, with its edges. */
public final class OrderNode {
  enum Direction {
    DOWN,
    UP
  }

  final @Nullable Level level;
  final Neighbours above = new Neighbours();
  final Neighbours below = new Neighbours();

  /** Written by {@link Cluster}. Null only until the node has joined one. */
  @SuppressWarnings("NullAway.Init")
  Cluster cluster;

  // The ring of all nodes.
  private OrderNode previous = this;
  private OrderNode next = this;

  // For a level, the nearest levels in use. An edge to the lower one is implied.
  private @Nullable OrderNode higher;
  private @Nullable OrderNode lower;

  OrderNode(@Nullable Level level) {
    this.level = level;
  }

  /** Returns the evidence for an edge, if there is one. Any thread may ask, with no lock. */
  public @Nullable OrderEdge edgeTo(OrderNode other) {
    return below.edges.get(other);
  }

  public boolean hasAbove() {
    return !above.edges.isEmpty();
  }

  /** If so, an edge to the other closes no cycle. Racy: while ranks move, it may be wrong. */
  public boolean ranksAbove(OrderNode other) {
    return cluster.rank() < other.cluster.rank();
  }

  /** Returns the guard locks of an edge that exists. An implied one has none. */
  @Nullable List<Label> guardsTo(OrderNode other) {
    OrderEdge edge = edgeTo(other);
    return edge == null ? List.of() : edge.guards();
  }

  Iterable<OrderNode> neighbours(Direction direction) {
    Set<OrderNode> inferred = (direction == Direction.DOWN ? below : above).edges.keySet();
    OrderNode implied = direction == Direction.DOWN ? lower : higher;
    return implied == null
        ? inferred
        : () -> Stream.concat(Stream.of(implied), inferred.stream()).iterator();
  }

  OrderNode next() {
    return next;
  }

  boolean isRemoved() {
    return next == this;
  }

  void link(OrderNode ring, @Nullable OrderNode higherLevel, @Nullable OrderNode lowerLevel) {
    previous = ring.previous;
    next = ring;
    previous.next = this;
    ring.previous = this;
    chain(higherLevel, this);
    chain(this, lowerLevel);
  }

  void unlink() {
    previous.next = next;
    next.previous = previous;
    previous = this;
    next = this;
    chain(higher, lower);
    higher = null;
    lower = null;
  }

  private static void chain(@Nullable OrderNode upper, @Nullable OrderNode under) {
    if (upper != null) {
      upper.lower = under;
    }
    if (under != null) {
      under.higher = upper;
    }
  }

  /** A hash table never shrinks, and a lock may once have had a million neighbours. */
  static final class Neighbours {
    volatile Map<OrderNode, OrderEdge> edges = Map.of();
    private int peakSize;

    void put(OrderNode node, OrderEdge edge) {
      if (edges.isEmpty() || (peakSize == 1 && edges.containsKey(node))) {
        edges = Map.of(node, edge);
      } else {
        if (peakSize == 1) {
          edges = new ConcurrentHashMap<>(edges);
        }
        edges.put(node, edge);
      }
      peakSize = Math.max(peakSize, edges.size());
    }

    void remove(OrderNode node) {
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
}
