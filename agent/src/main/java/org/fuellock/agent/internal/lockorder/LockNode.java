package org.fuellock.agent.internal.lockorder;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * The lock order's entry for one lock, monitor or signal, to which it refers weakly.
 *
 * <p>A read-write lock has two vertices. An edge starts at the one for the mode in which the outer
 * lock is held, and ends at each mode that would block the inner acquire. So two reads never meet
 * in a cycle.
 */
final class LockNode extends WeakReference<Object> {
  final int hash;
  final OrderVertex exclusive;
  final OrderVertex shared;

  /** Greater for one that joined later. */
  final long serial;

  /** The next in its bucket. */
  volatile @Nullable LockNode next;

  /** How many of the nestings on record go when it does. Guarded by the order. */
  int edges;

  LockNode(
      Object subject,
      OrderVertex exclusive,
      OrderVertex shared,
      long serial,
      ReferenceQueue<Object> queue) {
    super(subject, queue);
    this.hash = System.identityHashCode(subject);
    this.exclusive = exclusive;
    this.shared = shared;
    this.serial = serial;
  }

  OrderVertex vertex(boolean reads) {
    return reads ? shared : exclusive;
  }
}
