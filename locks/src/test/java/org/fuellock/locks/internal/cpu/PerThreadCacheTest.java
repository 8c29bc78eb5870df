package org.fuellock.locks.internal.cpu;

import static org.fuellock.locks.internal.cpu.PerThreadCache.MAX_AGE_NANOS;
import static org.fuellock.locks.internal.cpu.PerThreadCache.USES_PER_CHECK;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.fuellock.testing.Actor;
import org.junit.jupiter.api.Test;

class PerThreadCacheTest {
  private final AtomicInteger reads = new AtomicInteger();
  // About to wrap, as System.nanoTime may be.
  private final AtomicLong clock = new AtomicLong(Long.MAX_VALUE - 1);
  private final PerThreadCache cache = new PerThreadCache(reads::incrementAndGet, clock::get);

  @Test
  void busyThreadAsksAgainOnlyOnceItsAnswerIsOld() {
    for (int i = 0; i < 100 * USES_PER_CHECK; i++) {
      assertEquals(1, cache.getAsInt());
    }
    clock.addAndGet(MAX_AGE_NANOS);
    assertEquals(2, cache.getAsInt());
  }

  @Test
  void slowThreadSpreadsEachReadOverManyUses() {
    for (int i = 0; i < 3 * USES_PER_CHECK; i++) {
      assertEquals(1 + i / USES_PER_CHECK, cache.getAsInt());
      clock.addAndGet(100 * MAX_AGE_NANOS);
    }
  }

  @Test
  void anAnswerInDoubtIsReplacedAtOnceIfItIsOld() {
    cache.doubt();
    assertEquals(0, reads.get());
    assertEquals(1, cache.getAsInt());
    cache.doubt();
    assertEquals(1, cache.getAsInt());
    clock.addAndGet(MAX_AGE_NANOS);
    assertEquals(1, cache.getAsInt());
    cache.doubt();
    assertEquals(2, cache.getAsInt());
  }

  @Test
  void eachThreadHasItsOwnAnswer() {
    assertEquals(1, cache.getAsInt());
    Actor.start("other", () -> assertEquals(2, cache.getAsInt())).join();
    assertEquals(1, cache.getAsInt());
  }
}
