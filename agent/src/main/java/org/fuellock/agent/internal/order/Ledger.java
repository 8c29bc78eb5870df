package org.fuellock.agent.internal.order;

import java.util.ArrayList;
import java.util.List;
import org.fuellock.agent.internal.explain.Names;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.agent.internal.trail.Hold;
import org.fuellock.agent.internal.trail.Holds;
import org.fuellock.agent.internal.trail.Losses;
import org.fuellock.ghost.internal.order.OutsideOrder;
import org.fuellock.ghost.internal.order.OutsideOrder.Spot;
import org.fuellock.ghost.internal.report.Findings.Edge;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.Sort;
import org.fuellock.ghost.internal.report.Site;
import org.jspecify.annotations.Nullable;

/** The one order of monitors, the JDK's locks and Fuellock's, with the evidence for it. */
final class Ledger {
  /** A nesting, and the earlier ones that it would close a cycle with. */
  record Inversion(Edge edge, List<Edge> opposite) {}

  final Members members = new Members();
  private final OutsideOrder order = new OutsideOrder();
  private final Allowances allowances = new Allowances();
  private final CheckedLocks checked;
  private long numbers;

  Ledger(CheckedLocks checked) {
    this.checked = checked;
  }

  /** Records that the inner one is below this hold, unless that would close a cycle. */
  synchronized @Nullable Inversion add(Holds holds, Hold outer, Hold inner) {
    forgetCollected();
    Member upper = members.of(outer);
    Member lower = members.of(inner);
    Allowances.Allowance allowance =
        members.size() < Allowances.IN_ALL ? allowances.find(outer.site(), inner.site()) : null;
    if (allowance != null) {
      upper = upper == null ? join(outer.subject()) : upper;
      lower = lower == null ? join(inner.subject()) : lower;
    } else if (upper == null || lower == null) {
      return null;
    }
    Spot from = upper.spot(Nestings.isRead(outer));
    List<Label> gates = labels(Nestings.gates(holds, outer, inner), allowance != null);
    // A read conflicts only with a write, and a write with both.
    for (Spot to :
        Nestings.isRead(inner) || lower.shared == lower.exclusive
            ? List.of(lower.exclusive)
            : List.of(lower.exclusive, lower.shared)) {
      List<Label> known = from.gatesTo(to);
      if (known != null && gates.containsAll(known)) {
        continue;
      }
      boolean records = known != null || allowance != null;
      List<Edge> opposite = records ? null : order.opposing(from, to, gates);
      if (records || opposite != null) {
        Edge edge = evidence(outer, from.label, lower.spot(Nestings.isRead(inner)).label, gates);
        opposite = records ? order.add(from, to, edge) : opposite;
        if (opposite != null) {
          return new Inversion(edge, opposite);
        }
      }
      if (known == null && allowance != null) {
        // The younger of the two is the likelier to go first.
        allowances.charge(allowance, upper.serial > lower.serial ? upper : lower);
      }
    }
    return null;
  }

  /** Takes the two ends of each nesting in turn, and says whether all have a gate in common. */
  boolean haveOneGate(List<?> ends) {
    List<Label> common = null;
    for (int i = 0; i < ends.size(); i += 2) {
      Member upper = members.get(ends.get(i));
      Member lower = members.get(ends.get(i + 1));
      List<Label> gates =
          upper == null || lower == null ? null : upper.exclusive.gatesTo(lower.exclusive);
      if (gates == null) {
        return false;
      }
      common = common == null ? gates : common.stream().filter(gates::contains).toList();
    }
    return common != null && !common.isEmpty();
  }

  synchronized void forgetCollected() {
    for (Member gone = members.poll(); gone != null; gone = members.poll()) {
      order.forget(gone.exclusive);
      if (gone.shared != gone.exclusive) {
        order.forget(gone.shared);
      }
      allowances.refund(gone);
    }
  }

  private List<Label> labels(List<Hold> held, boolean mayJoin) {
    List<Label> gates = new ArrayList<>();
    for (Hold gate : held) {
      Member member = members.of(gate);
      member = member == null && mayJoin ? join(gate.subject()) : member;
      if (member != null && member.exclusive.label.isLock()) {
        gates.add(member.exclusive.label);
      }
    }
    return List.copyOf(gates);
  }

  private Member join(Object subject) {
    Label label = checked.labelOf(subject);
    Spot exclusive =
        label != null
            ? order.newSpot(label)
            : outside(
                Locks.isLock(subject) ? Names.ofLock(subject, false) : Names.ofMonitor(subject),
                subject);
    Spot shared =
        Locks.isReadWrite(subject) ? outside(Names.ofLock(subject, true), subject) : exclusive;
    return members.add(subject, exclusive, shared, ++numbers);
  }

  /** The origin of such a lock is its class, by which a user may name it. */
  private Spot outside(String name, Object subject) {
    Class<?> type = subject instanceof Class<?> own ? own : subject.getClass();
    return order.newSpot(new Label(Sort.OUTSIDE, name, type.getName(), ++numbers, null));
  }

  private Edge evidence(Hold outer, Label had, Label wanted, List<Label> gates) {
    List<StackTraceElement> taken =
        outer.way() == Hold.Way.CHECKED
            ? checked.framesOf(outer.subject())
            : List.of(Code.frame(outer.site()));
    return new Edge(
        Losses.nameOf(Thread.currentThread()),
        had,
        Site.ofFrames(taken),
        wanted,
        Site.ofFrames(Code.fromCall(Code.topOfStack())),
        gates);
  }
}
