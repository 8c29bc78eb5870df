package org.fuellock.ghost.internal.order;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.LabelType;
import org.fuellock.ghost.internal.report.Findings.OrderEdge;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cycles that an outer lock makes harmless. The mode makes no difference, so this runs in one. */
@CheckedOnly
class GuardLocksTest {
  private static final Label G = new Label(LabelType.LOCK, "G", null, 1, null);
  private static final Label H = new Label(LabelType.LOCK, "H", null, 2, null);

  private final OrderGraph graph = new OrderGraph();
  private final OrderNode a = graph.newNode(0);
  private final OrderNode b = graph.newNode(1);
  private final OrderNode c = graph.newNode(2);

  private boolean allows(OrderNode from, OrderNode to, Label... guards) {
    return graph.add(from, to, new OrderEdge("", null, null, null, null, List.of(guards))) == null;
  }

  @Test
  void pairsThatShareALockMayHaveDifferentGuards() {
    assertTrue(allows(a, b, G) && allows(b, a, G) && allows(b, c, H) && allows(c, b, H));
    assertFalse(allows(a, c, G));
  }

  @Test
  void aShortGuardedCycleHidesNoLongerOpenOne() {
    assertTrue(allows(a, c, G) && allows(a, b) && allows(b, c));
    assertFalse(allows(c, a, G));
  }

  @Test
  void anEdgeKeepsOnlyTheGuardsThatItAlwaysHad() {
    assertTrue(allows(a, b, G, H) && allows(b, a, G, H) && allows(a, b, G));
    assertFalse(allows(b, a, H));
    assertFalse(allows(a, b));
    assertTrue(allows(b, a, G));
  }

  @Test
  void aGuardDoesNotExcuseGoingAgainstExplicitLevels() {
    assertTrue(allows(graph.nodeOf(Level.of(1)), a, G) && allows(a, graph.nodeOf(Level.of(1)), G));
    assertFalse(allows(a, graph.nodeOf(Level.of(2)), G));
  }

  /** With one guard lock in use no open cycle may be missed; with two, none may be invented. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void agreesWithTryingEveryPath(boolean twoGuards) {
    int refused = 0;
    int excused = 0;
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(seed);
      List<OrderNode> nodes = new ArrayList<>();
      random.ints(8, 0, 4).forEach(position -> nodes.add(graph.newNode(position)));
      for (int step = 0; step < 40; step++) {
        Collections.shuffle(nodes, random);
        OrderNode from = nodes.get(0);
        OrderNode to = nodes.get(1);
        if (random.nextInt(15) == 0) {
          graph.remove(nodes.set(0, graph.newNode(random.nextInt(4))));
          continue;
        }
        List<Label> held = new ArrayList<>(twoGuards ? List.of(G, H) : List.of(G));
        held.removeIf(guard -> random.nextInt(6) == 0);
        List<Label> guards = new ArrayList<>(held);
        if (from.edgeTo(to) != null) {
          guards.retainAll(from.guardsTo(to));
        }
        boolean open = hasOpenPath(to, from, guards, new HashSet<>());
        boolean allowed = allows(from, to, held.toArray(Label[]::new));
        String where = "seed " + seed + ", step " + step;
        assertTrue(allowed || open, where);
        assertTrue(twoGuards || allowed != open, where);
        refused += allowed ? 0 : 1;
        excused += allowed && hasOpenPath(to, from, List.of(), new HashSet<>()) ? 1 : 0;
      }
    }
    assertTrue(refused > 1000 && excused > 1000, refused + " refused, " + excused + " excused");
  }

  private static boolean hasOpenPath(
      OrderNode node, OrderNode goal, List<Label> guards, Set<OrderNode> visited) {
    if (node == goal) {
      return guards.isEmpty();
    }
    visited.add(node);
    boolean found = false;
    for (OrderNode next : node.below.edges.keySet()) {
      List<Label> left = guards.stream().filter(node.guardsTo(next)::contains).toList();
      found = found || (!visited.contains(next) && hasOpenPath(next, goal, left, visited));
    }
    visited.remove(node);
    return found;
  }

  /** A size at which quadratic time would not end. */
  @Test
  void randomTransfersAmongManyAccountsUnderOneGuard() {
    List<OrderNode> accounts = IntStream.range(0, 50_000).mapToObj(graph::newNode).toList();
    Random random = new Random(1);
    for (int i = 0; i < 200_000; i++) {
      int from = random.nextInt(accounts.size());
      int to = (from + 1 + random.nextInt(accounts.size() - 1)) % accounts.size();
      assertTrue(allows(accounts.get(from), accounts.get(to), G));
    }
    assertTrue(allows(accounts.get(0), accounts.get(1), G));
    assertFalse(allows(accounts.get(1), accounts.get(0)));
  }
}
