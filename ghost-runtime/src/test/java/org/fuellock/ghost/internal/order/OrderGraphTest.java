package org.fuellock.ghost.internal.order;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.NaiveOrder;
import org.fuellock.ghost.internal.report.Findings.OrderEdge;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderGraphTest {
  @ParameterizedTest
  @ValueSource(ints = {4, 12, 40})
  void agreesWithNaiveReachability(int size) {
    int refused = 0;
    for (int seed = 0; seed < 600 / size; seed++) {
      Random random = new Random(seed);
      OrderGraph graph = new OrderGraph();
      NaiveOrder naive = new NaiveOrder();
      Map<OrderEdge, NaiveOrder.Relation> meaning = new HashMap<>();
      List<OrderNode> nodes = new ArrayList<>();
      for (int i = 0; i < size; i++) {
        nodes.add(graph.newNode(random.nextInt(3)));
      }
      for (int step = 0; step < 6 * size; step++) {
        String where = "seed " + seed + ", step " + step;
        int index = random.nextInt(size);
        OrderNode node = nodes.get(index);
        if (random.nextInt(10) == 0) {
          graph.remove(node);
          naive.forget(node);
          assertTrue(node.isRemoved(), where);
          nodes.set(index, graph.newNode(random.nextInt(3)));
        } else {
          Object other =
              random.nextInt(3) == 0
                  ? Level.of(random.nextInt(size))
                  : nodes.get(random.nextInt(size));
          Object upper = random.nextBoolean() ? node : other;
          Object lower = upper == node ? other : node;
          OrderNode from = nodeOf(graph, upper);
          OrderNode to = nodeOf(graph, lower);
          OrderEdge edge = edge(step);
          meaning.put(edge, new NaiveOrder.Relation(upper, lower));
          List<OrderEdge> path = graph.add(from, to, edge);
          assertEquals(naive.contradicts(upper, lower), path != null, where);
          assertEquals(path == null, from.edgeTo(to) != null, where);
          if (path == null) {
            naive.add(upper, lower);
          } else {
            refused++;
            assertLeads(lower, path.stream().map(meaning::get).toList(), upper, naive, where);
          }
        }
        List<NaiveOrder.Relation> edges = graph.edges().stream().map(meaning::get).toList();
        assertEquals(naive.relations, new HashSet<>(edges), where);
        assertEquals(naive.relations.size(), edges.size(), where);
      }
    }
    assertTrue(refused > 300, "only " + refused + " edges were refused");
  }

  private static void assertLeads(
      Object start, List<NaiveOrder.Relation> path, Object end, NaiveOrder naive, String where) {
    Object reached = start;
    for (NaiveOrder.Relation relation : path) {
      assertTrue(naive.relations.contains(relation), where);
      assertTrue(NaiveOrder.isAtOrAbove(reached, relation.upper()), where);
      reached = relation.lower();
    }
    assertTrue(NaiveOrder.isAtOrAbove(reached, end), where);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void longChainAgainstTheRanksNeedsNoDeepStack(boolean fromTheTop) {
    int length = 10_000;
    OrderGraph graph = new OrderGraph();
    List<OrderNode> nodes = IntStream.range(0, length).mapToObj(i -> graph.newNode(-i)).toList();
    for (int step = 1; step < length; step++) {
      int i = fromTheTop ? step : length - step;
      assertNull(graph.add(nodes.get(i - 1), nodes.get(i), edge(i)));
    }
    assertEquals(length - 1, graph.add(nodes.get(length - 1), nodes.get(0), edge(0)).size());
  }

  @Test
  void hubKeepsItsOtherEdgesAsItsNeighboursGo() {
    OrderGraph graph = new OrderGraph();
    OrderNode hub = graph.newNode(0);
    List<OrderNode> spokes = IntStream.range(0, 100).mapToObj(graph::newNode).toList();
    spokes.forEach(spoke -> assertNull(graph.add(hub, spoke, edge(0))));
    for (int i = 0; i < spokes.size(); i++) {
      assertEquals(
          spokes.subList(i, 100),
          spokes.stream().filter(spoke -> hub.edgeTo(spoke) != null).toList());
      graph.remove(spokes.get(i));
    }
    assertEquals(List.of(), graph.edges());
  }

  @Test
  void explicitLevelIsKeptOnlyWhileItHasAnEdge() {
    OrderGraph graph = new OrderGraph();
    OrderNode inferred = graph.newNode(0);
    OrderNode high = graph.nodeOf(Level.of(5));
    OrderNode low = graph.nodeOf(Level.of(3));
    assertNull(graph.add(high, inferred, edge(0)));
    assertNull(graph.add(inferred, low, edge(1)));
    OrderNode tooHigh = graph.nodeOf(Level.of(6));
    assertEquals(List.of(edge(0)), graph.add(inferred, tooHigh, edge(2)));
    OrderNode tooLow = graph.nodeOf(Level.of(2));
    assertEquals(List.of(edge(1)), graph.add(tooLow, inferred, edge(3)));
    assertTrue(tooHigh.isRemoved() && tooLow.isRemoved());
    assertFalse(high.isRemoved() || low.isRemoved());
    graph.remove(inferred);
    assertNull(inferred.edgeTo(low));
    assertTrue(high.isRemoved() && low.isRemoved());
  }

  private static OrderNode nodeOf(OrderGraph graph, Object element) {
    return element instanceof Level level ? graph.nodeOf(level) : (OrderNode) element;
  }

  /** The graph looks only at the guard locks. */
  private static OrderEdge edge(int number) {
    return new OrderEdge(Integer.toString(number), null, null, null, null, List.of());
  }
}
