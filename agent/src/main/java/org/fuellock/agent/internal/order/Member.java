package org.fuellock.agent.internal.order;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import org.fuellock.ghost.internal.order.OutsideOrder.Spot;
import org.jspecify.annotations.Nullable;

/**
 * A lock, a monitor or a signal that is in the order. It does not keep that alive.
 *
 * <p>A read-write lock has two spots. A nesting starts at the one for how the outer lock is held,
 * and ends at each that keeps the inner acquire out. So two reads never meet in a cycle.
 */
final class Member extends WeakReference<Object> {
  final int hash;
  final Spot exclusive;
  final Spot shared;

  /** Greater for one that joined later. */
  final long serial;

  /** The next in its bucket. */
  volatile @Nullable Member next;

  /** How many of the nestings on record go when it does. Guarded by the order. */
  int charges;

  Member(Object subject, Spot exclusive, Spot shared, long serial, ReferenceQueue<Object> queue) {
    super(subject, queue);
    this.hash = System.identityHashCode(subject);
    this.exclusive = exclusive;
    this.shared = shared;
    this.serial = serial;
  }

  Spot spot(boolean reads) {
    return reads ? shared : exclusive;
  }
}
