package org.fuellock.agent.internal.lockorder;

import java.util.List;
import java.util.stream.Stream;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.lockorder.EdgeSampler.SiteCounter;
import org.fuellock.agent.internal.record.HeldLock;
import org.fuellock.agent.internal.record.HeldLock.HoldType;
import org.fuellock.agent.internal.record.HeldLocks;
import org.fuellock.ghost.internal.order.OrderGraph;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.OrderEdge;
import org.fuellock.ghost.internal.report.Site;
import org.jspecify.annotations.Nullable;

/**
 * The order in which the program nests monitors, the JDK's locks and Fuellock's. An edge leads from
 * an outer lock to one that was taken inside it, and keeps where that nesting happened. An edge
 * that would close a cycle without a {@linkplain GuardLockRules guard lock} is refused and
 * returned.
 */
final class LockOrderGraph {

  /** A nesting, and the earlier ones with which it would close a cycle. */
  record Inversion(OrderEdge edge, List<OrderEdge> opposite) {
    List<OrderEdge> cycle() {
      return Stream.concat(opposite.stream(), Stream.of(edge)).toList();
    }
  }

  /** The stack at one acquire. It is walked at most once, however many locks are around it. */
  static final class InnerStack {
    private @Nullable List<StackTraceElement> frames;

    private boolean isWalked() {
      return frames != null;
    }

    private List<StackTraceElement> walk() {
      if (frames == null) {
        frames = StackFrames.fromCall(StackFrames.topOfStack());
      }
      return frames;
    }
  }

  final GuardLockRules guards;
  final NestingFilter filter;
  private final OrderGraph graph = new OrderGraph();
  private final EdgeSampler sampler = new EdgeSampler();
  private final LockNodeTable nodes;
  private final CheckedLockReader checked;

  LockOrderGraph(CheckedLockReader checked) {
    this.checked = checked;
    this.nodes = new LockNodeTable(graph, checked);
    this.guards = new GuardLockRules(nodes);
    this.filter = new NestingFilter(nodes, guards, sampler);
  }

  /** Checks a nesting of the current thread, and records it if the sampler picks it. */
  @Nullable Inversion add(HeldLocks holds, HeldLock outer, HeldLock inner, InnerStack stack) {
    SiteCounter counter = sampler.at(outer, inner);
    boolean picked = counter.isDue();
    // The site of a monitor or a lock is in the program, and says much by itself.
    boolean hasSite = inner.type() == HoldType.MONITOR || inner.type() == HoldType.LOCK;
    boolean walks = picked && nodes.hasRoom() && (counter.needsStack() || !hasSite);
    counter.add();
    // A stack walk is slow, so the one that is sure to be needed is made before taking the lock.
    if (walks) {
      stack.walk();
    }
    synchronized (this) {
      nodes.removeCollected();
      return add(holds, outer, inner, picked && nodes.hasRoom(), stack);
    }
  }

  private @Nullable Inversion add(
      HeldLocks holds, HeldLock outer, HeldLock inner, boolean due, InnerStack stack) {
    LockNode upper = due ? nodes.ofOrAdd(outer) : nodes.of(outer);
    LockNode lower = due ? nodes.ofOrAdd(inner) : nodes.of(inner);
    if (upper == null || lower == null) {
      return null;
    }
    boolean reads = inner.isRead();
    OrderVertex from = upper.vertex(outer.isRead());
    List<Label> held = guards.around(holds, outer, inner, /* reads= */ false, due);
    // A read conflicts only with a write, and a write with both.
    for (OrderVertex to :
        reads || lower.shared == lower.exclusive
            ? List.of(lower.exclusive)
            : List.of(lower.exclusive, lower.shared)) {
      List<Label> known = from.guardsTo(to);
      boolean records = known == null ? due : !held.containsAll(known);
      List<OrderEdge> opposite =
          records || known != null ? null : OrderGraph.opposing(from.node, to.node, held);
      if (records || opposite != null) {
        // An edge that may be about to be reported always has its stack.
        boolean isBrief =
            !stack.isWalked()
                && known == null
                && opposite == null
                && OrderGraph.opposing(from.node, to.node, held) == null;
        OrderEdge edge =
            new OrderEdge(
                JdkThreads.nameOf(Thread.currentThread()),
                from.label,
                siteOf(outer),
                lower.vertex(reads).label,
                isBrief ? siteOf(inner) : Site.ofFrames(stack.walk()),
                held);
        guards.noteReadLocks(edge, guards.around(holds, outer, inner, /* reads= */ true, due));
        opposite = records ? graph.add(from.node, to.node, edge) : opposite;
        if (opposite != null) {
          Inversion inversion = new Inversion(edge, opposite);
          return guards.isGuardedByReadLock(inversion.cycle()) ? null : inversion;
        } else if (known == null) {
          filter.noteRecorded(outer);
          nodes.countEdge(upper, lower);
        }
      }
    }
    return null;
  }

  synchronized void removeCollected() {
    nodes.removeCollected();
  }

  private Site siteOf(HeldLock hold) {
    return Site.ofFrames(
        hold.type() == HoldType.CHECKED
            ? checked.framesOf(hold.subject())
            : List.of(StackFrames.frame(hold.site())));
  }
}
