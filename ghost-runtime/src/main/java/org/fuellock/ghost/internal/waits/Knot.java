package org.fuellock.ghost.internal.waits;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Waits that keep each other from ending; with one debtor each, a cycle. Levels rule these out in
 * advance. This finds the ones that form anyway, through a join or with the order check turned off.
 *
 * @param waits that of the examined thread, and then those that it leads to, nearest first
 */
public record Knot(List<Wait> waits) {

  /** Returns the knot that the thread is a member of. Waiting for a member does not make one. */
  public static @Nullable Knot around(Waiter examined) {
    List<Wait> waits = reachable(examined, waiter -> waiter.look(examined));
    // Reentrant holds change without the mutex, so an owner may have released and only then begun
    // the wait that was read. So each wait is looked at again, once all have been read.
    return leadsTo(examined, waits) ? among(examined, waits, wait -> !wait.isOver()) : null;
  }

  /**
   * Returns the part of this knot that is certain. An inexact wait counts once its thread has taken
   * two turns since the same knot was seen, because a whole attempt has then failed within it.
   */
  @Nullable Knot confirmedSince(Knot earlier) {
    Map<Waiter, Long> turns = earlier.waits.stream().collect(toMap(Wait::waiter, Wait::turns));
    return among(
        waits.get(0).waiter(),
        waits,
        wait -> wait.isExact() || wait.turns() - requireNonNull(turns.get(wait.waiter())) >= 2);
  }

  boolean isSameAs(Knot other) {
    return waits.size() == other.waits.size()
        && IntStream.range(0, waits.size())
            .allMatch(i -> waits.get(i).isSameAs(other.waits.get(i)));
  }

  /** Takes all that count to be stuck, then frees each that its free debtors would let go. */
  private static @Nullable Knot among(Waiter examined, List<Wait> waits, Predicate<Wait> counts) {
    Map<Waiter, Wait> stuck = new HashMap<>();
    waits.forEach(wait -> stuck.put(wait.waiter(), wait));
    int before;
    do {
      before = stuck.size();
      // Backwards, so that a debtor is known to be stuck before its hold is looked at again.
      for (int i = waits.size() - 1; i >= 0; i--) {
        Wait wait = waits.get(i);
        if (!isHeldUp(wait, stuck.keySet()) || !counts.test(wait)) {
          stuck.remove(wait.waiter());
        }
      }
    } while (stuck.size() < before);
    List<Wait> knot = reachable(examined, stuck::get);
    return leadsTo(examined, knot) ? new Knot(knot) : null;
  }

  private static boolean leadsTo(Waiter waiter, List<Wait> waits) {
    return waits.stream().anyMatch(wait -> wait.debtors().contains(waiter));
  }

  private static boolean isHeldUp(Wait wait, Set<Waiter> stuck) {
    return wait.needsOnlyOne()
        ? stuck.containsAll(wait.debtors())
        : !Collections.disjoint(stuck, wait.debtors());
  }

  private static List<Wait> reachable(Waiter first, Function<Waiter, @Nullable Wait> waitOf) {
    List<Wait> waits = new ArrayList<>();
    Set<Waiter> seen = new HashSet<>(List.of(first));
    Queue<Waiter> next = new ArrayDeque<>(seen);
    for (Waiter waiter = next.poll(); waiter != null; waiter = next.poll()) {
      Wait wait = waitOf.apply(waiter);
      if (wait != null) {
        waits.add(wait);
        wait.debtors().stream().filter(seen::add).forEach(next::add);
      }
    }
    return waits;
  }
}
