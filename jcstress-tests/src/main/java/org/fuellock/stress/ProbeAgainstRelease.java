package org.fuellock.stress;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.fuellock.locks.ReentrantCohortLock;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLLL_Result;

/**
 * One thread posts work and finds the lock held, so it leaves the work to the holder, which looks
 * after its unlock. A release without a fence would let that look come first.
 */
@JCStressTest
@Outcome(id = "\\w+, \\w+, free, \\w+", expect = ACCEPTABLE, desc = "The poster does the work.")
@Outcome(id = "\\w+, \\w+, held, seen", expect = ACCEPTABLE, desc = "The holder does the work.")
@Outcome(expect = FORBIDDEN, desc = "Each left the work to the other.")
@State
public class ProbeAgainstRelease extends Race {
  private enum Probe {
    TRY_LOCK,
    TIMED_TRY_LOCK,
    IS_LOCKED
  }

  private final Probe probe = Probe.values()[ThreadLocalRandom.current().nextInt(3)];
  private final int holdSpins = ThreadLocalRandom.current().nextInt(16);

  /** Opaque, and polled, so that the holder's store to it holds up the store of its release. */
  private final AtomicBoolean inside = new AtomicBoolean();

  private volatile boolean ready;
  private volatile boolean posted;

  @Actor
  public void holder(LLLL_Result r) {
    closelyUntil(() -> ready);
    lock.lock();
    inside.setOpaque(true);
    for (int i = 0; i < holdSpins; i++) {
      Thread.onSpinWait();
    }
    lock.unlock();
    r.r4 = posted ? "seen" : "missed";
  }

  @Actor
  public void poster(LLLL_Result r) {
    ready = true;
    closelyUntil(inside::getOpaque);
    posted = true;
    r.r3 = findsHeld() ? "held" : "free";
    r.r1 = subject;
    r.r2 = probe;
  }

  private boolean findsHeld() {
    if (probe == Probe.IS_LOCKED && lock instanceof ReentrantCohortLock dropIn) {
      return dropIn.isLocked();
    }
    try {
      boolean acquired =
          probe == Probe.TIMED_TRY_LOCK ? lock.tryLock(holdSpins % 2, NANOSECONDS) : lock.tryLock();
      if (acquired) {
        lock.unlock();
      }
      return !acquired;
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
