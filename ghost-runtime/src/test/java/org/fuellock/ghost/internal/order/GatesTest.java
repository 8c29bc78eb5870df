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
import org.fuellock.ghost.internal.report.Findings.Edge;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.Sort;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Cycles that an outer lock makes harmless. The mode makes no difference, so this runs in one. */
@CheckedOnly
class GatesTest {
  private static final Label G = new Label(Sort.LOCK, "G", null, 1, null);
  private static final Label H = new Label(Sort.LOCK, "H", null, 2, null);

  private final OrderGraph graph = new OrderGraph();
  private final Node a = graph.newNode(0);
  private final Node b = graph.newNode(1);
  private final Node c = graph.newNode(2);

  private boolean allows(Node from, Node to, Label... gates) {
    return graph.add(from, to, new Edge("", null, null, null, null, List.of(gates))) == null;
  }

  @Test
  void pairsThatShareALockMayHaveDifferentGates() {
    assertTrue(allows(a, b, G) && allows(b, a, G) && allows(b, c, H) && allows(c, b, H));
    assertFalse(allows(a, c, G));
  }

  @Test
  void aShortGatedCycleHidesNoLongerOpenOne() {
    assertTrue(allows(a, c, G) && allows(a, b) && allows(b, c));
    assertFalse(allows(c, a, G));
  }

  @Test
  void anEdgeKeepsOnlyTheGatesThatItAlwaysHad() {
    assertTrue(allows(a, b, G, H) && allows(b, a, G, H) && allows(a, b, G));
    assertFalse(allows(b, a, H));
    assertFalse(allows(a, b));
    assertTrue(allows(b, a, G));
  }

  @Test
  void aGateDoesNotExcuseGoingAgainstExplicitLevels() {
    assertTrue(allows(graph.nodeOf(Level.of(1)), a, G) && allows(a, graph.nodeOf(Level.of(1)), G));
    assertFalse(allows(a, graph.nodeOf(Level.of(2)), G));
  }

  /** With one gate in use no open cycle may be missed; with two, none may be invented. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void agreesWithTryingEveryPath(boolean twoGates) {
    int refused = 0;
    int excused = 0;
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(seed);
      List<Node> nodes = new ArrayList<>();
      random.ints(8, 0, 4).forEach(position -> nodes.add(graph.newNode(position)));
      for (int step = 0; step < 40; step++) {
        Collections.shuffle(nodes, random);
        Node from = nodes.get(0);
        Node to = nodes.get(1);
        if (random.nextInt(15) == 0) {
          graph.remove(nodes.set(0, graph.newNode(random.nextInt(4))));
          continue;
        }
        List<Label> held = new ArrayList<>(twoGates ? List.of(G, H) : List.of(G));
        held.removeIf(gate -> random.nextInt(6) == 0);
        List<Label> gates = new ArrayList<>(held);
        if (from.edgeTo(to) != null) {
          gates.retainAll(from.gatesTo(to));
        }
        boolean open = hasOpenPath(to, from, gates, new HashSet<>());
        boolean allowed = allows(from, to, held.toArray(Label[]::new));
        String where = "seed " + seed + ", step " + step;
        assertTrue(allowed || open, where);
        assertTrue(twoGates || allowed != open, where);
        refused += allowed ? 0 : 1;
        excused += allowed && hasOpenPath(to, from, List.of(), new HashSet<>()) ? 1 : 0;
      }
    }
    assertTrue(refused > 1000 && excused > 1000, refused + " refused, " + excused + " excused");
  }

  private static boolean hasOpenPath(Node node, Node goal, List<Label> gates, Set<Node> visited) {
    if (node == goal) {
      return gates.isEmpty();
    }
    visited.add(node);
    boolean found = false;
    for (Node next : node.below.edges.keySet()) {
      List<Label> left = gates.stream().filter(node.gatesTo(next)::contains).toList();
      found = found || (!visited.contains(next) && hasOpenPath(next, goal, left, visited));
    }
    visited.remove(node);
    return found;
  }

  /** A size at which quadratic time would not end. */
  @Test
  void randomTransfersAmongManyAccountsUnderOneGate() {
    List<Node> accounts = IntStream.range(0, 50_000).mapToObj(graph::newNode).toList();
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
