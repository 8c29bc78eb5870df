package org.fuellock.agent.internal.waitgraph;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The solver, against a slow one that is plainly right. */
class StuckWaitsTest {
  private record Need(List<Integer> targets, boolean needsOnlyOne, boolean isAbandoned)
      implements StuckWaits.Dependency<Integer> {}

  @Test
  void agreesWithFreeingOneWaiterAtATime() {
    Random random = new Random(1);
    for (int round = 0; round < 5000; round++) {
      Map<Integer, Need> waits = new HashMap<>();
      for (int waiter = random.nextInt(3); waiter < 8; waiter++) {
        List<Integer> targets = random.ints(1 + random.nextInt(3), 0, 8).boxed().toList();
        waits.put(waiter, new Need(targets, random.nextBoolean(), random.nextInt(10) == 0));
      }
      assertEquals(naively(waits), StuckWaits.among(waits), waits::toString);
    }
  }

  @Test
  void aLongChainIsStuckOnlyIfItsEndIs() {
    Map<Integer, Need> waits = new HashMap<>();
    for (int waiter = 0; waiter < 200_000; waiter++) {
      waits.put(waiter, new Need(List.of(waiter + 1), false, false));
    }
    assertEquals(Set.of(), StuckWaits.among(waits));

    waits.put(200_000, new Need(List.of(), false, true));
    assertEquals(waits.keySet(), StuckWaits.among(waits));
  }

  private static Set<Integer> naively(Map<Integer, Need> waits) {
    Set<Integer> stuck = new HashSet<>(waits.keySet());
    for (int pass = 0; pass < waits.size(); pass++) {
      waits.forEach(
          (waiter, need) -> {
            boolean heldUp =
                need.needsOnlyOne()
                    ? stuck.containsAll(need.targets())
                    : !Collections.disjoint(stuck, need.targets());
            if (!heldUp && !need.isAbandoned()) {
              stuck.remove(waiter);
            }
          });
    }
    return stuck;
  }
}
