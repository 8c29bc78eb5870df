package org.fuellock.ghost.internal.order;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.fuellock.ghost.internal.order.OrderNode.Direction;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.jspecify.annotations.Nullable;

/**
 * Nodes that share a rank: one, or all that guarded cycles have tied together. Every edge between
 * two clusters goes to the greater rank. A cluster never splits, so it may be larger than it has to
 * be.
 *
 * <p>An edge that agrees with the ranks cannot close a cycle and costs nothing. For one that does
 * not, either its head and some descendants move down, or its tail and some ancestors move up;
 * meeting the other end of the edge on the way is a cycle. Both moves are tried with a doubling
 * budget, so the cost is that of the cheaper one, and a long chain is built in near-linear time
 * from either end.
 */
final class Cluster {
  private static final int FIRST_BUDGET = 8;

  private Set<OrderNode> members;
  private long rank;

  /** The guard locks that all its inner edges have. */
  private @Nullable List<Label> guards;

  private Cluster(OrderNode node, long rank) {
    this.members = Set.of(node);
    this.rank = rank;
  }

  static void found(OrderNode node, long rank) {
    node.cluster = new Cluster(node, rank);
  }

  long rank() {
    return rank;
  }

  @Nullable List<Label> guards() {
    return guards;
  }

  void narrow(@Nullable List<Label> guardsOfInnerEdge) {
    guards = GuardLocks.common(guards, guardsOfInnerEdge);
  }

  void remove(OrderNode node) {
    if (members.size() > 1) {
      members.remove(node);
    }
  }

  /**
   * Changes ranks so that an edge between the two would agree with them. If it would close a cycle
   * of clusters, they become one; or, unless {@code merging}, nothing changes.
   *
   * @return whether the ranks alone now show that the edge would close no cycle
   */
  static boolean makeRoom(OrderNode from, OrderNode to, boolean merging) {
    long budget = FIRST_BUDGET;
    for (; from.cluster != to.cluster && from.cluster.rank >= to.cluster.rank; budget *= 2) {
      Move down = new Move(to.cluster, from.cluster, Direction.DOWN);
      Move up = new Move(from.cluster, to.cluster, Direction.UP);
      Move move = down.plan(budget) ? down : up.plan(budget) ? up : null;
      if (!merging && (down.closesCycle || up.closesCycle)) {
        return false;
      } else if (move != null) {
        move.carryOut();
      } else if (merging && down.last == up.last && down.last.members.size() > 1) {
        // A large cluster lies on the cycle. Let it stay, and bring both ends to it.
        OrderNode via = down.last.members.iterator().next();
        makeRoom(via, to, merging);
        makeRoom(from, via, merging);
      }
    }
    return from.cluster != to.cluster;
  }

  /** Takes the other cluster in, if it has an edge to or from this one in that direction. */
  private void absorbIfAdjacent(Cluster other, Direction direction) {
    boolean adjacent = false;
    for (OrderNode node : other.members) {
      for (OrderNode neighbour : node.neighbours(direction)) {
        if (neighbour.cluster == this) {
          adjacent = true;
          narrow(direction == Direction.DOWN ? node.guardsTo(neighbour) : neighbour.guardsTo(node));
        }
      }
    }
    if (adjacent) {
      narrow(other.guards);
      members = members.size() == 1 ? new LinkedHashSet<>(members) : members;
      members.addAll(other.members);
      other.members.forEach(node -> node.cluster = this);
    }
  }

  /** Moves a cluster just past an anchor, pushing along whatever is then in its way. */
  private static final class Move {
    private final Cluster anchor;
    private final Direction direction;
    private final Map<Cluster, Long> newRanks = new HashMap<>();

    /** Those that have been pushed, latest first. */
    private final Deque<Cluster> pushed = new ArrayDeque<>();

    private Cluster last;
    private boolean closesCycle;

    Move(Cluster start, Cluster anchor, Direction direction) {
      this.last = start;
      this.anchor = anchor;
      this.direction = direction;
    }

    /** Returns false if it would have to look at more edges than the budget allows. */
    boolean plan(long budget) {
      int sign = direction == Direction.DOWN ? 1 : -1;
      // The old ranks are a topological order, so a cluster's new rank is final when it is taken.
      Queue<Cluster> next = new PriorityQueue<>(Comparator.comparingLong(c -> sign * c.rank));
      newRanks.put(last, anchor.rank + sign);
      for (next.add(last); !next.isEmpty(); pushed.push(last)) {
        last = next.remove();
        long rank = newRanks.getOrDefault(last, last.rank);
        for (OrderNode node : last.members) {
          for (OrderNode neighbour : node.neighbours(direction)) {
            Cluster other = neighbour.cluster;
            if (--budget < 0) {
              return false;
            } else if (other == anchor) {
              closesCycle = true;
            } else if (other != last
                && sign * newRanks.getOrDefault(other, other.rank) <= sign * rank
                && newRanks.put(other, rank + sign) == null) {
              next.add(other);
            }
          }
        }
      }
      return true;
    }

    void carryOut() {
      newRanks.forEach((cluster, rank) -> cluster.rank = rank);
      if (closesCycle) {
        pushed.forEach(cluster -> anchor.absorbIfAdjacent(cluster, direction));
      }
    }
  }
}
