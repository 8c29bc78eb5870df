package org.fuellock.hangs;

import static org.fuellock.hangs.Kinds.nest;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.Lock;
import java.util.stream.IntStream;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.locks.ReentrantCohortLock;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Sizes at which quadratic time, recursion or a leak would not end, or would not fit the heap. */
@CheckedOnly
@Timeout(180)
@Slow
class OrderScaleTest {

  @Test
  void aChainOfAHundredThousandLocks() throws Exception {
    ChildJvm.run(List.of("-Dfuellock.ghost", "-Xmx160m", "-Xss256k"), Chain.class)
        .assertSucceeded();
  }

  @Test
  void aMillionShortLivedLocks() throws Exception {
    ChildJvm.run(List.of("-Dfuellock.ghost", "-Xmx64m"), ShortLived.class).assertSucceeded();
  }

  static final class Chain {
    public static void main(String[] args) {
      long before = usedHeap();
      chain(/* forwards= */ true);
      chain(/* forwards= */ false);
      awaitHeapNear(before);
    }

    private static void chain(boolean forwards) {
      List<Lock> locks = new ArrayList<>();
      IntStream.range(0, 100_000).forEach(i -> locks.add(new ReentrantCohortLock("node")));
      Collections.shuffle(locks, new Random(1));
      int last = locks.size() - 1;
      for (int i = 0; i < last; i++) {
        int link = forwards ? i : last - 1 - i;
        nest(locks.get(link), locks.get(link + 1));
      }
      ProgressViolation v =
          assertThrows(ProgressViolation.class, () -> nest(locks.get(last), locks.get(0)));
      assertEquals(ProgressViolation.Kind.LEVEL_ORDER, v.kind());
      assertTrue(v.getMessage().length() < 100_000);
    }
  }

  static final class ShortLived {
    public static void main(String[] args) {
      Lock outer = new ReentrantCohortLock();
      Lock inner = new ReentrantCohortLock();
      long before = usedHeap();
      for (int i = 0; i < 500_000; i++) {
        nest(outer, new ReentrantCohortLock());
        nest(new ReentrantCohortLock("short-lived"), inner);
      }
      awaitHeapNear(before);
      nest(outer, inner);
    }
  }

  /** The order is cleaned by a background thread, after a collection has found the locks dead. */
  private static void awaitHeapNear(long before) {
    Actor.until(() -> usedHeap() < before + (3 << 20));
  }

  private static long usedHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
