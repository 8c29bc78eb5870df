package org.fuellock.agent.internal.loopanalysis;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Splits a part of a method's control flow into its strongly connected components, by Tarjan's
 * algorithm, in time linear in that part. It does not recurse: a class may load on a deep stack.
 */
final class CycleFinder {
  private static final int UNSEEN = 0;
  private static final int DONE = Integer.MAX_VALUE;

  private final ControlFlowGraph flow;

  // By instruction: its number in the search, the least that it reaches, and its next successor.
  private final int[] number;
  private final int[] lowest;
  private final int[] nextEdge;

  /** The instructions from the root of the search to the present one. */
  private final int[] path;

  /** Those that have been seen and are in no component yet, oldest first. */
  private final int[] open;

  private int depth;
  private int opened;

  CycleFinder(ControlFlowGraph flow) {
    this.flow = flow;
    this.number = new int[flow.code.length];
    this.lowest = new int[flow.code.length];
    this.nextEdge = new int[flow.code.length];
    this.path = new int[flow.code.length];
    this.open = new int[flow.code.length];
  }

  /** Returns the largest sets of these instructions in which each can reach all the others. */
  List<BitSet> among(BitSet allowed) {
    for (int at = allowed.nextSetBit(0); at >= 0; at = allowed.nextSetBit(at + 1)) {
      number[at] = UNSEEN;
    }
    List<BitSet> components = new ArrayList<>();
    for (int root = allowed.nextSetBit(0); root >= 0; root = allowed.nextSetBit(root + 1)) {
      if (number[root] == UNSEEN) {
        search(root, allowed, components);
      }
    }
    return components;
  }

  private void search(int root, BitSet allowed, List<BitSet> components) {
    enter(root);
    while (depth > 0) {
      int at = path[depth - 1];
      int[] successors = flow.successors(at);
      if (nextEdge[at] == successors.length) {
        leave(at, components);
      } else {
        int next = successors[nextEdge[at]++];
        if (allowed.get(next) && number[next] == UNSEEN) {
          enter(next);
        } else if (allowed.get(next)) {
          lowest[at] = Math.min(lowest[at], number[next]);
        }
      }
    }
  }

  private void enter(int at) {
    path[depth++] = at;
    open[opened++] = at;
    number[at] = opened;
    lowest[at] = opened;
    nextEdge[at] = 0;
  }

  private void leave(int at, List<BitSet> components) {
    depth--;
    if (lowest[at] < number[at]) {
      lowest[path[depth - 1]] = Math.min(lowest[path[depth - 1]], lowest[at]);
      return;
    }
    int first = number[at] - 1;
    // A jump leads to a label, so no cycle has only one node.
    if (opened - first > 1) {
      BitSet component = new BitSet();
      for (int i = first; i < opened; i++) {
        component.set(open[i]);
      }
      components.add(component);
    }
    while (opened > first) {
      number[open[--opened]] = DONE;
    }
  }
}
