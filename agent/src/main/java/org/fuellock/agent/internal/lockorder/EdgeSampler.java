package org.fuellock.agent.internal.lockorder;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.fuellock.agent.internal.record.HeldLock;

/**
 * Picks the nestings that become edges of the lock order; the others are only checked against
 * those. At each pair of sites it takes the first 1,024, and then 512 for each doubling of their
 * number. So code that locks millions of objects costs little, and is still sampled.
 */
final class EdgeSampler {
  private static final int PER_DOUBLING = 512;

  /** A stack walk costs more than all the rest of an edge, so only the first few get one. */
  private static final int WITH_STACK = 16;

  /** The new nestings at one pair of sites. Racy: a lost count only moves the next sample. */
  static final class SiteCounter {
    private long seen;

    boolean isDue() {
      return (seen & (Math.max(1, Long.highestOneBit(seen / PER_DOUBLING)) - 1)) == 0;
    }

    boolean needsStack() {
      return seen < WITH_STACK;
    }

    void add() {
      seen++;
    }
  }

  private final Map<String, Map<String, SiteCounter>> bySites = new ConcurrentHashMap<>();

  SiteCounter at(HeldLock outer, HeldLock inner) {
    Map<String, SiteCounter> counts = bySites.get(outer.site());
    SiteCounter count = counts == null ? null : counts.get(inner.site());
    return count != null
        ? count
        : bySites
            .computeIfAbsent(outer.site(), unused -> new ConcurrentHashMap<>())
            .computeIfAbsent(inner.site(), unused -> new SiteCounter());
  }
}
