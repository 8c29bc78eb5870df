package org.fuellock.simulator.locks;

import java.util.concurrent.atomic.AtomicReference;
import org.fuellock.simulator.engine.Hooks;
import org.jspecify.annotations.Nullable;

/** The queue of Mellor-Crummey and Scott, whose hand-over carries a count of passes. */
final class McsQueue {
  private static final int WAITING = -1;

  static final class Node {
    volatile @Nullable Node successor;
    volatile int passes;
  }

  private final AtomicReference<@Nullable Node> tail = new AtomicReference<>();

  /** Returns the count that the predecessor handed over, or zero if there was no predecessor. */
  int acquire(Node node) {
    node.successor = null;
    node.passes = WAITING;
    Node predecessor = tail.getAndSet(node);
    if (predecessor == null) {
      return 0;
    }
    predecessor.successor = node;
    while (node.passes == WAITING) {
      Hooks.spinUntilWrite();
    }
    return node.passes;
  }

  void release(Node node, int passes) {
    Node successor = node.successor;
    if (successor == null && tail.compareAndSet(node, null)) {
      return;
    }
    while (successor == null) {
      Thread.onSpinWait();
      successor = node.successor;
    }
    successor.passes = passes;
  }
}
