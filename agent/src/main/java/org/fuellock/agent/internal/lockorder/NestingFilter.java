package org.fuellock.agent.internal.lockorder;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.fuellock.agent.internal.lockorder.EdgeSampler.SiteCounter;
import org.fuellock.agent.internal.record.HeldLock;
import org.fuellock.agent.internal.record.HeldLock.HoldType;
import org.fuellock.agent.internal.record.HeldLocks;
import org.fuellock.ghost.internal.report.Findings.Label;

/**
 * The fast path of the lock order. It passes a nesting on to {@link LockOrderGraph} only if that
 * might record it or find a cycle. It takes no lock, and in the steady state allocates nothing.
 */
final class NestingFilter {
  private final LockNodeTable nodes;
  private final GuardLockRules guards;
  private final EdgeSampler sampler;

  /** Whether an object of the class has been the outer lock of a recorded nesting. */
  private final ClassValue<AtomicBoolean> hasBeenOuter =
      new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> type) {
          return new AtomicBoolean();
        }
      };

  NestingFilter(LockNodeTable nodes, GuardLockRules guards, EdgeSampler sampler) {
    this.nodes = nodes;
    this.guards = guards;
    this.sampler = sampler;
  }

  boolean passes(HeldLocks holds, HeldLock outer, HeldLock inner) {
    if (outer.subject() == inner.subject()
        || isInsideJdk(outer, inner)
        || (LockNodeTable.recent(inner) != null && isRecorded(holds, outer, inner))) {
      return false;
    }
    SiteCounter counter = sampler.at(outer, inner);
    if ((nodes.hasRoom() && counter.isDue()) || mayCloseCycle(outer, inner)) {
      return !isRecorded(holds, outer, inner);
    }
    counter.add();
    return false;
  }

  void noteRecorded(HeldLock outer) {
    hasBeenOuter.get(outer.subject().getClass()).set(true);
  }

  /** One collection calls another, with none of the program's code between. */
  private static boolean isInsideJdk(HeldLock outer, HeldLock inner) {
    return outer.type() == HoldType.COLLECTION
        && (inner.type() == HoldType.COLLECTION || inner.type() == HoldType.CALLBACK);
  }

  /** A cycle needs an edge out of the inner lock, and one into the outer. */
  private boolean mayCloseCycle(HeldLock outer, HeldLock inner) {
    LockNode upper = LockNodeTable.recent(outer);
    if ((upper != null && !upper.exclusive.node.hasAbove())
        || !hasBeenOuter.get(inner.subject().getClass()).get()) {
      return false;
    }
    LockNode lower = nodes.of(inner);
    upper = lower == null ? null : nodes.of(outer);
    if (lower == null || upper == null) {
      return false;
    }
    OrderVertex from = upper.vertex(outer.isRead());
    return from.guardsTo(lower.exclusive) != null
        || !from.node.ranksAbove(lower.exclusive.node)
        || !from.node.ranksAbove(lower.shared.node);
  }

  private boolean isRecorded(HeldLocks holds, HeldLock outer, HeldLock inner) {
    LockNode lower = nodes.of(inner);
    LockNode upper = lower == null ? null : nodes.of(outer);
    if (lower == null || upper == null) {
      return false;
    }
    // Of the two edges of a write, this one is recorded last.
    List<Label> known = upper.vertex(outer.isRead()).guardsTo(lower.vertex(!inner.isRead()));
    return known != null && guards.holdsAll(holds, known);
  }
}
