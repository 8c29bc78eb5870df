package org.fuellock.agent.internal.order;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.fuellock.agent.internal.trail.Hold;

/**
 * Picks the new nestings that go on record. The others are only checked against those. At each pair
 * of sites it takes the first thousand, and then ever fewer: 512 for each doubling of their number.
 * So a place that goes through objects by the million costs little, and never goes blind.
 */
final class Sampling {
  private static final int PER_DOUBLING = 512;

  /** The new nestings at one pair of sites. Racy: a lost count only moves the next sample. */
  static final class Count {
    private long seen;

    boolean isDue() {
      return (seen & (Math.max(1, Long.highestOneBit(seen / PER_DOUBLING)) - 1)) == 0;
    }

    void add() {
      seen++;
    }
  }

  private final Map<String, Map<String, Count>> bySites = new ConcurrentHashMap<>();

  Count at(Hold outer, Hold inner) {
    Map<String, Count> counts = bySites.get(outer.site());
    Count count = counts == null ? null : counts.get(inner.site());
    return count != null
        ? count
        : bySites
            .computeIfAbsent(outer.site(), unused -> new ConcurrentHashMap<>())
            .computeIfAbsent(inner.site(), unused -> new Count());
  }
}
