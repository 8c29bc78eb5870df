package org.fuellock.agent.internal.order;

import java.lang.ref.ReferenceQueue;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.fuellock.agent.internal.trail.Hold;
import org.fuellock.ghost.internal.order.OutsideOrder.Spot;
import org.jspecify.annotations.Nullable;

/**
 * The members by the identity of their objects. Looking one up takes no lock; changes take turns.
 */
final class Members {
  private static final int BUCKETS = 1 << 14;

  private final AtomicReferenceArray<@Nullable Member> table = new AtomicReferenceArray<>(BUCKETS);
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();
  private int size;

  @Nullable Member get(Object subject) {
    Member member = table.get(System.identityHashCode(subject) & (BUCKETS - 1));
    while (member != null && !member.refersTo(subject)) {
      member = member.next;
    }
    return member;
  }

  /** Returns the member only if it is in the memo. The hash of a held monitor can be costly. */
  static @Nullable Member recent(Hold hold) {
    return hold.memo instanceof Member recent && recent.refersTo(hold.subject()) ? recent : null;
  }

  @Nullable Member of(Hold hold) {
    Member member = recent(hold);
    if (member == null) {
      member = get(hold.subject());
      if (member != null) {
        hold.memo = member;
      }
    }
    return member;
  }

  int size() {
    return size;
  }

  Member add(Object subject, Spot exclusive, Spot shared, long serial) {
    Member member = new Member(subject, exclusive, shared, serial, collected);
    member.next = table.get(member.hash & (BUCKETS - 1));
    table.set(member.hash & (BUCKETS - 1), member);
    size++;
    return member;
  }

  /** Removes and returns one whose object has been collected, if there is one. */
  @Nullable Member poll() {
    Member gone = (Member) collected.poll();
    if (gone == null) {
      return null;
    }
    int bucket = gone.hash & (BUCKETS - 1);
    if (table.get(bucket) == gone) {
      table.set(bucket, gone.next);
    }
    for (Member member = table.get(bucket); member != null; member = member.next) {
      if (member.next == gone) {
        member.next = gone.next;
      }
    }
    size--;
    return gone;
  }
}
