package org.fuellock.agent.internal.lockorder;

import java.lang.ref.ReferenceQueue;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.record.HeldLock;
import org.fuellock.agent.internal.report.ObjectNames;
import org.fuellock.ghost.internal.order.OrderGraph;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.LabelType;
import org.jspecify.annotations.Nullable;

/**
 * The {@link LockNode}s by the identity of their locks, and the cap on the memory that the order
 * takes. A lookup takes no lock. Changes are made under the monitor of {@link LockOrderGraph}.
 */
final class LockNodeTable {
  private static final int BUCKETS = 1 << 14;

  /** An edge or a node takes under a kilobyte, so each sort gets under a tenth of the heap. */
  private static final int CAPACITY =
      (int) Math.min(1 << 16, Runtime.getRuntime().maxMemory() / (10 * 1024));

  private final AtomicReferenceArray<@Nullable LockNode> table =
      new AtomicReferenceArray<>(BUCKETS);
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();
  private final OrderGraph graph;
  private final CheckedLockReader checked;
  private long numbers;
  private int size;
  private int edges;
  private volatile boolean hasRoom = true;

  LockNodeTable(OrderGraph graph, CheckedLockReader checked) {
    this.graph = graph;
    this.checked = checked;
  }

  @Nullable LockNode get(Object subject) {
    LockNode node = table.get(System.identityHashCode(subject) & (BUCKETS - 1));
    while (node != null && !node.refersTo(subject)) {
      node = node.next;
    }
    return node;
  }

  /** Returns the node only if the hold has it cached. The hash of a held monitor can be costly. */
  static @Nullable LockNode recent(HeldLock hold) {
    return hold.memo instanceof LockNode recent && recent.refersTo(hold.subject()) ? recent : null;
  }

  @Nullable LockNode of(HeldLock hold) {
    LockNode node = recent(hold);
    if (node == null) {
      node = get(hold.subject());
      if (node != null) {
        hold.memo = node;
      }
    }
    return node;
  }

  LockNode ofOrAdd(HeldLock hold) {
    LockNode known = of(hold);
    if (known != null) {
      return known;
    }
    Object lock = hold.subject();
    Label label = checked.labelOf(lock);
    OrderVertex exclusive = new OrderVertex(label != null ? label : labelOf(lock, false), graph);
    OrderVertex shared =
        JdkLocks.isReadWrite(lock) ? new OrderVertex(labelOf(lock, true), graph) : exclusive;
    LockNode node = new LockNode(lock, exclusive, shared, ++numbers, collected);
    node.next = table.get(node.hash & (BUCKETS - 1));
    table.set(node.hash & (BUCKETS - 1), node);
    size++;
    return node;
  }

  /** The origin of a monitor or a lock of the JDK is its class, by which a user may ignore it. */
  private Label labelOf(Object lock, boolean shared) {
    String name =
        JdkLocks.isLock(lock) ? ObjectNames.ofLock(lock, shared) : ObjectNames.ofMonitor(lock);
    Class<?> type = lock instanceof Class<?> own ? own : lock.getClass();
    return new Label(LabelType.OUTSIDE, name, type.getName(), ++numbers, null);
  }

  boolean hasRoom() {
    return hasRoom;
  }

  /**
   * Counts an edge against the younger of its ends, which is the likelier to be collected first.
   */
  void countEdge(LockNode upper, LockNode lower) {
    (upper.serial > lower.serial ? upper : lower).edges++;
    edges++;
    hasRoom = Math.max(edges, size) < CAPACITY;
  }

  void removeCollected() {
    while (collected.poll() instanceof LockNode gone) {
      int bucket = gone.hash & (BUCKETS - 1);
      if (table.get(bucket) == gone) {
        table.set(bucket, gone.next);
      }
      for (LockNode node = table.get(bucket); node != null; node = node.next) {
        if (node.next == gone) {
          node.next = gone.next;
        }
      }
      graph.remove(gone.exclusive.node);
      if (gone.shared != gone.exclusive) {
        graph.remove(gone.shared.node);
      }
      size--;
      edges -= gone.edges;
      hasRoom = Math.max(edges, size) < CAPACITY;
    }
  }
}
