package org.fuellock.agent.internal.order;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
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
  record Inversion(Edge edge, List<Edge> opposite) {
    List<Edge> cycle() {
      List<Edge> cycle = new ArrayList<>(opposite);
      cycle.add(edge);
      return cycle;
    }
  }

  /** A nesting takes under a kilobyte, so they get under a tenth of the heap. */
  private static final int MAX_NESTINGS =
      (int) Math.min(1 << 16, Runtime.getRuntime().maxMemory() / (10 * 1024));

  private final Members members = new Members();
  private final OutsideOrder order = new OutsideOrder();
  private final Sampling sampling = new Sampling();
  private final CheckedLocks checked;

  /** Whether an object of the class has been the outer one of a nesting on record. */
  private final ClassValue<AtomicBoolean> hasBeenOuter =
      new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> type) {
          return new AtomicBoolean();
        }
      };

  /** By the inner site of its evidence, the locks that a nesting had for reading. */
  private final Map<Site, List<Label>> readGates = new WeakHashMap<>();

  private long numbers;
  private int nestings;
  private volatile boolean hasRoom = true;

  Ledger(CheckedLocks checked) {
    this.checked = checked;
  }

  /**
   * Whether there may be something to record or to report. Takes no lock, and allocates nothing.
   */
  boolean isNews(Holds holds, Hold outer, Hold inner) {
    Member lower = Members.recent(inner);
    if (lower != null && isKnown(holds, outer, inner)) {
      return false;
    }
    Sampling.Count count = sampling.at(outer, inner);
    if (hasRoom && count.isDue()) {
      return !isKnown(holds, outer, inner);
    }
    // A cycle would lead out of the inner one, and into the outer.
    Member upper = Members.recent(outer);
    if ((upper == null || upper.exclusive.hasAbove())
        && hasBeenOuter.get(inner.subject().getClass()).get()) {
      lower = members.of(inner);
      upper = lower == null ? null : members.of(outer);
      if (lower != null && upper != null) {
        Spot from = upper.spot(Nestings.isRead(outer));
        if (from.gatesTo(lower.exclusive) != null
            || !from.ranksAbove(lower.exclusive)
            || !from.ranksAbove(lower.shared)) {
          return !isKnown(holds, outer, inner);
        }
      }
    }
    count.add();
    return false;
  }

  /**
   * Records that the inner one is below the outer, if it is due, unless that would close a cycle.
   */
  synchronized @Nullable Inversion add(Holds holds, Hold outer, Hold inner) {
    forgetCollected();
    Sampling.Count count = sampling.at(outer, inner);
    boolean due = hasRoom && count.isDue();
    count.add();
    Member upper = member(outer, due);
    Member lower = member(inner, due);
    if (upper == null || lower == null) {
      return null;
    }
    boolean reads = Nestings.isRead(inner);
    Spot from = upper.spot(Nestings.isRead(outer));
    List<Label> gates = labels(Nestings.gates(holds, outer, inner, /* reads= */ false), due);
    // A read conflicts only with a write, and a write with both.
    for (Spot to :
        reads || lower.shared == lower.exclusive
            ? List.of(lower.exclusive)
            : List.of(lower.exclusive, lower.shared)) {
      List<Label> known = from.gatesTo(to);
      boolean records = known == null ? due : !gates.containsAll(known);
      List<Edge> opposite = records || known != null ? null : order.opposing(from, to, gates);
      if (records || opposite != null) {
        Edge edge = evidence(outer, from.label, lower.spot(reads).label, gates);
        List<Label> read = labels(Nestings.gates(holds, outer, inner, /* reads= */ true), due);
        if (!read.isEmpty()) {
          readGates.put(edge.wantedSite(), read);
        }
        opposite = records ? order.add(from, to, edge) : opposite;
        if (opposite != null) {
          Inversion inversion = new Inversion(edge, opposite);
          return hasOneReader(inversion.cycle()) ? null : inversion;
        }
        if (known == null) {
          charge(upper, lower, outer);
        }
      }
    }
    return null;
  }

  private boolean isKnown(Holds holds, Hold outer, Hold inner) {
    Member lower = members.of(inner);
    Member upper = lower == null ? null : members.of(outer);
    if (lower == null || upper == null) {
      return false;
    }
    // Of the two relations of a write, this is recorded last.
    List<Label> gates =
        upper.spot(Nestings.isRead(outer)).gatesTo(lower.spot(!Nestings.isRead(inner)));
    return gates != null && Nestings.hasAll(holds, gates, members);
  }

  /** A read lock is a gate for one nesting of a cycle, if all the others have the write lock. */
  private boolean hasOneReader(List<Edge> cycle) {
    for (Edge reader : cycle) {
      for (Label gate : readGates.getOrDefault(reader.wantedSite(), List.of())) {
        if (cycle.stream().filter(other -> requireNonNull(other.gates()).contains(gate)).count()
            == cycle.size() - 1) {
          return true;
        }
      }
    }
    return false;
  }

  private void charge(Member upper, Member lower, Hold outer) {
    hasBeenOuter.get(outer.subject().getClass()).set(true);
    // The younger of the two is the likelier to go first.
    Member younger = upper.serial > lower.serial ? upper : lower;
    younger.charges++;
    nestings++;
    hasRoom = Math.max(nestings, members.size()) < MAX_NESTINGS;
  }

  private @Nullable Member member(Hold hold, boolean mayJoin) {
    Member member = members.of(hold);
    return member == null && mayJoin ? join(hold.subject()) : member;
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
      nestings -= gone.charges;
      hasRoom = Math.max(nestings, members.size()) < MAX_NESTINGS;
    }
  }

  private List<Label> labels(List<Hold> held, boolean mayJoin) {
    List<Label> gates = new ArrayList<>();
    for (Hold gate : held) {
      Member member = member(gate, mayJoin);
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
