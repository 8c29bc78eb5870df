package org.fuellock.agent.internal.order;

import java.util.ArrayList;
import java.util.List;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.agent.internal.trail.Hold;
import org.fuellock.agent.internal.trail.Holds;
import org.fuellock.ghost.internal.report.Findings.Label;

/** Which of a thread's holds are to be above one that it takes, and under which gates. */
final class Nestings {
  /** Of the newest. An older one is above these, and so above the inner one too. */
  private static final int MAX_OUTER = 8;

  /** Of the oldest. */
  private static final int MAX_GATES = 8;

  private Nestings() {}

  static boolean isRead(Hold hold) {
    return hold.way() == Hold.Way.LOCK
        && Locks.isReadWrite(hold.subject())
        && Locks.owner(hold.subject()) != Thread.currentThread();
  }

  static List<Hold> outer(Holds holds, Hold inner) {
    List<Hold> outer = new ArrayList<>();
    for (int i = holds.size() - 1; i >= oldestOuter(holds); i--) {
      if (isAbove(holds.get(i), inner)) {
        outer.add(holds.get(i));
      }
    }
    return outer;
  }

  /** Returns the other locks that the thread has to itself. */
  static List<Hold> gates(Holds holds, Hold outer, Hold inner) {
    List<Hold> gates = new ArrayList<>();
    for (int i = 0; i < Math.min(holds.size(), MAX_GATES); i++) {
      Hold hold = holds.get(i);
      if (hold != inner && hold.subject() != outer.subject() && !isRead(hold)) {
        gates.add(hold);
      }
    }
    return gates;
  }

  /** Whether the order has all that the thread could add. Takes no lock, and allocates nothing. */
  static boolean areKnown(Holds holds, Hold inner, Members members) {
    for (int i = holds.size() - 1; i >= oldestOuter(holds); i--) {
      Hold outer = holds.get(i);
      if (isAbove(outer, inner) && !isKnown(holds, outer, inner, members)) {
        return false;
      }
    }
    return true;
  }

  @SuppressWarnings("ForEachIterable") // An iterator might be allocated.
  private static boolean isKnown(Holds holds, Hold outer, Hold inner, Members members) {
    Member lower = members.of(inner);
    Member upper = lower == null ? null : members.of(outer);
    if (lower == null || upper == null) {
      return false;
    }
    // Of the two relations of a write, this is recorded last.
    List<Label> gates = upper.spot(isRead(outer)).gatesTo(lower.spot(!isRead(inner)));
    for (int i = 0; gates != null && i < gates.size(); i++) {
      if (!has(holds, gates.get(i), members)) {
        return false;
      }
    }
    return gates != null;
  }

  @SuppressWarnings("ReferenceEquality") // A lock has one label.
  private static boolean has(Holds holds, Label gate, Members members) {
    for (int i = 0; i < Math.min(holds.size(), MAX_GATES); i++) {
      Member member = members.of(holds.get(i));
      if (member != null && member.exclusive.label == gate && !isRead(holds.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** A collection that calls another, with none of the program between, is the JDK's affair. */
  private static boolean isAbove(Hold outer, Hold inner) {
    boolean inJdk = inner.way() == Hold.Way.COLLECTION || inner.way() == Hold.Way.CALLBACK;
    return outer.subject() != inner.subject() && !(inJdk && outer.way() == Hold.Way.COLLECTION);
  }

  private static int oldestOuter(Holds holds) {
    return Math.max(0, holds.size() - 1 - MAX_OUTER);
  }
}
