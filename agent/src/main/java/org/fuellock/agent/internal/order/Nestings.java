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

  /** Returns the other locks that the thread has: to itself, or else for reading. */
  static List<Hold> gates(Holds holds, Hold outer, Hold inner, boolean reads) {
    List<Hold> gates = new ArrayList<>();
    for (int i = 0; i < Math.min(holds.size(), MAX_GATES); i++) {
      Hold hold = holds.get(i);
      if (hold != inner && hold.subject() != outer.subject() && isRead(hold) == reads) {
        gates.add(hold);
      }
    }
    return gates;
  }

  /** Whether the thread has all these gates. */
  @SuppressWarnings("ForEachIterable") // An iterator might be allocated.
  static boolean hasAll(Holds holds, List<Label> gates, Members members) {
    for (int i = 0; i < gates.size(); i++) {
      if (!has(holds, gates.get(i), members)) {
        return false;
      }
    }
    return true;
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
  static boolean isAbove(Hold outer, Hold inner) {
    boolean inJdk = inner.way() == Hold.Way.COLLECTION || inner.way() == Hold.Way.CALLBACK;
    return outer.subject() != inner.subject() && !(inJdk && outer.way() == Hold.Way.COLLECTION);
  }

  static int oldestOuter(Holds holds) {
    return Math.max(0, holds.size() - 1 - MAX_OUTER);
  }
}
