package org.fuellock.agent.internal.order;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.agent.internal.trail.Hold;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.jspecify.annotations.Nullable;

/**
 * The current thread's acquire of one thing, with all else that it has.
 *
 * @param reads whether it takes a read lock
 * @param inJdk whether a collection of the JDK takes it
 * @param locks this and the next two may still list what the thread has released
 */
record Nesting(
    Object inner,
    String site,
    boolean reads,
    boolean inJdk,
    @Nullable Hold locks,
    @Nullable Hold monitors,
    @Nullable Hold checked) {
  /** Of each sort. An older one is above these, and so above the inner one too. */
  private static final int MAX_OUTER = 8;

  static boolean isRead(Object sync) {
    return Locks.isReadWrite(sync) && Locks.owner(sync) != Thread.currentThread();
  }

  /** Whether the order has all that this could add. Takes no lock, and allocates nothing. */
  boolean isKnown(Members members) {
    Member lower = members.get(inner);
    return isKnown(locks, lower, members)
        && isKnown(monitors, lower, members)
        && isKnown(checked, lower, members);
  }

  /** Returns the holds that are to be above the inner one. */
  List<Hold> outer() {
    List<Hold> outer = new ArrayList<>();
    for (Hold newest : Arrays.asList(locks, monitors, checked)) {
      int room = MAX_OUTER;
      for (Hold hold = newest; hold != null && room-- > 0; hold = hold.older()) {
        if (counts(hold)) {
          outer.add(hold);
        }
      }
    }
    return outer;
  }

  /** Returns the locks that the thread has to itself, but for that one: the outermost few. */
  List<Object> gates(Object except) {
    List<Object> gates = new ArrayList<>();
    for (Hold newest : Arrays.asList(locks, monitors, checked)) {
      Deque<Object> outermost = new ArrayDeque<>();
      for (Hold hold = newest; hold != null; hold = hold.older()) {
        if (hold.sync() != except && hold.sync() != outermost.peekFirst() && !isRead(hold.sync())) {
          outermost.addFirst(hold.sync());
        }
      }
      outermost.stream().limit(MAX_OUTER).forEach(gates::add);
    }
    return gates;
  }

  private boolean counts(Hold hold) {
    return !(inJdk && hold.sealed());
  }

  @SuppressWarnings("ForEachIterable") // An iterator might be allocated.
  private boolean isKnown(@Nullable Hold newest, @Nullable Member lower, Members members) {
    int room = MAX_OUTER;
    for (Hold hold = newest; hold != null && room-- > 0; hold = hold.older()) {
      if (counts(hold)) {
        Member upper = lower == null ? null : members.get(hold.sync());
        // Of the two relations of a write, this is recorded last.
        List<Label> gates =
            lower == null || upper == null
                ? null
                : upper.spot(isRead(hold.sync())).gatesTo(lower.spot(!reads));
        if (gates == null) {
          return false;
        }
        for (int i = 0; i < gates.size(); i++) {
          Label gate = gates.get(i);
          if (!has(locks, gate, members)
              && !has(monitors, gate, members)
              && !has(checked, gate, members)) {
            return false;
          }
        }
      }
    }
    return true;
  }

  @SuppressWarnings("ReferenceEquality") // A lock has one label.
  private static boolean has(@Nullable Hold newest, Label gate, Members members) {
    for (Hold hold = newest; hold != null; hold = hold.older()) {
      Member member = members.get(hold.sync());
      if (member != null && member.exclusive.label == gate && !isRead(hold.sync())) {
        return true;
      }
    }
    return false;
  }
}
