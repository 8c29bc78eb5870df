package org.fuellock.agent.internal.order;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the nestings on record, in all and for each pair of sites. So a place that goes through
 * objects by the million fills neither the heap nor the room of other places. A nesting that finds
 * no room is still checked against the others. Guarded by the order.
 */
final class Allowances {
  private static final int PER_PAIR_OF_SITES = 1024;

  /** A nesting takes under a kilobyte, so they get under a tenth of the heap. */
  static final int IN_ALL = (int) Math.min(1 << 15, Runtime.getRuntime().maxMemory() / (10 * 1024));

  /** What one pair of sites has used. */
  static final class Allowance {
    private int used;
  }

  private final Map<String, Map<String, Allowance>> bySites = new HashMap<>();
  private int used;

  /** Returns null if there is no room for another nesting there. */
  @Nullable Allowance find(String outer, String inner) {
    Allowance allowance =
        bySites
            .computeIfAbsent(outer, unused -> new HashMap<>())
            .computeIfAbsent(inner, unused -> new Allowance());
    return used < IN_ALL && allowance.used < PER_PAIR_OF_SITES ? allowance : null;
  }

  /** Charges a nesting until the member is gone. */
  void charge(Allowance allowance, Member member) {
    allowance.used++;
    used++;
    member.charges.add(allowance);
  }

  void refund(Member gone) {
    gone.charges.forEach(allowance -> allowance.used--);
    used -= gone.charges.size();
  }
}
