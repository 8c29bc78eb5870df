package org.fuellock.ghost.internal.waits;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A deadlock among ghost threads: each waits for the next, and the last for the first. Levels rule
 * most out in advance. This finds those that form anyway, through a join or with the order check
 * off. A ghost thread waits for one thread at a time, so following the waits is enough.
 *
 * @param waits that of the examined thread first
 */
public record WaitCycle(List<ObservedWait> waits) {

  /** Returns the cycle that the thread is on. Waiting for a thread on a cycle is not enough. */
  public static @Nullable WaitCycle around(WaitNode examined) {
    List<ObservedWait> waits = new ArrayList<>();
    Set<WaitNode> seen = new HashSet<>();
    WaitNode at = examined;
    while (seen.add(at)) {
      ObservedWait wait = at.look(examined);
      if (wait == null) {
        return null;
      }
      waits.add(wait);
      at = wait.target();
    }
    if (!at.equals(examined)) {
      return null;
    }
    // Reentrant holds change without the mutex, so an owner may have released and only then begun
    // the wait that was read. So each wait is read again: backwards, so that an owner is known to
    // be waiting before its hold is checked.
    for (int i = waits.size() - 1; i >= 0; i--) {
      if (waits.get(i).isOver()) {
        return null;
      }
    }
    return new WaitCycle(waits);
  }

  /**
   * Whether this is certain, given an earlier observation of the same cycle. An inexact wait counts
   * once its thread has taken two turns since, because a whole attempt has then failed within it.
   */
  boolean isConfirmedSince(WaitCycle earlier) {
    return IntStream.range(0, waits.size())
        .allMatch(
            i ->
                waits.get(i).isExact() || waits.get(i).turns() - earlier.waits.get(i).turns() >= 2);
  }

  boolean isSameAs(WaitCycle other) {
    return waits.size() == other.waits.size()
        && IntStream.range(0, waits.size())
            .allMatch(i -> waits.get(i).isSameAs(other.waits.get(i)));
  }
}
