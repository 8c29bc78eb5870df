package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.ghost.Ghost;

/**
 * The body of every wait loop in this package: {@code while (!ready) { if (!parker.pause()) give
 * up; }}. It may {@linkplain #stayAwake spin} at first, then follows {@link Waiter}'s handshake and
 * parks. In checked mode it parks in slices, so that the loop's ghost code keeps running.
 */
final class Parker implements AutoCloseable {
  /** Slices stretch so that all sleepers together take a turn at most this often. */
  private static final long NANOS_PER_SLEEPER = MICROSECONDS.toNanos(50);

  /** In a crowd, a waiter skips the short slices with which a wait begins. */
  private static final long HEAD_START_PER_SLEEPER_NANOS = MICROSECONDS.toNanos(5000);

  /** Parking takes far longer than this, whatever it is asked for. */
  private static final long SHORTEST_PARK_NANOS = MICROSECONDS.toNanos(5);

  private static final AtomicInteger CHECKED_SLEEPERS = new AtomicInteger();

  private final Waiter waiter;
  private final Object blocker;
  private final Patience patience;
  private boolean hadSpell;
  private int turnsLeft;
  private boolean keptCore;
  private int spinsLeft;
  private boolean hasParked;
  private long firstParkNanos;
  private boolean ownsBlocker;
  private boolean interrupted;

  Parker(Waiter waiter, Object blocker, Patience patience) {
    this.waiter = waiter;
    this.blocker = blocker;
    this.patience = patience;
  }

  /** Starts a spell of spinning, unless the waiter has had one since it was last woken. */
  void stayAwake() {
    if (!hadSpell) {
      hadSpell = true;
      turnsLeft = Spinning.TURNS;
    }
  }

  /** Makes the next few pauses spin without yielding, once in a wait. */
  void keepCore() {
    if (!keptCore) {
      keptCore = true;
      spinsLeft = Spinning.SPINS;
    }
  }

  /** Lets some time pass, or returns false if the waiter is to give up. */
  boolean pause() {
    return pause(Long.MAX_VALUE);
  }

  /** Like {@link #pause()}, but wakes by itself within {@code limitNanos}. */
  boolean pause(long limitNanos) {
    if (patience.isExhausted()) {
      return false;
    }
    if (Spinning.USEFUL && patience.remainingNanos() < SHORTEST_PARK_NANOS) {
      Thread.onSpinWait();
    } else if (spinsLeft > 0) {
      spinsLeft--;
      Thread.onSpinWait();
    } else if (turnsLeft > 0) {
      turnsLeft--;
      Spinning.turn();
    } else if (!waiter.asleep) {
      waiter.asleep = true;
    } else {
      park(limitNanos);
      hadSpell &= waiter.asleep; // Woken early, it may stay awake again.
    }
    return true;
  }

  /** Like {@link #pause(long)}, but parks without asking to be woken. */
  boolean nap(long nanos) {
    if (patience.isExhausted()) {
      return false;
    }
    park(nanos);
    return true;
  }

  private void park(long limitNanos) {
    long nanos = Math.min(limitNanos, patience.remainingNanos());
    if (!hasParked) {
      beforeFirstPark();
    }
    if (Ghost.ENABLED) {
      nanos = Math.min(nanos, sliceNanos());
    }
    // With the flag set, park would return at once; so it is put aside until the wait is over.
    if (patience.ignoresInterrupts() && Thread.interrupted()) {
      interrupted = true;
    }
    if (nanos == Long.MAX_VALUE) {
      LockSupport.park();
    } else {
      LockSupport.parkNanos(nanos);
    }
  }

  private long sliceNanos() {
    long others = CHECKED_SLEEPERS.get() - 1L;
    long waitedNanos = System.nanoTime() - firstParkNanos + others * HEAD_START_PER_SLEEPER_NANOS;
    return Math.max(Ghost.sliceNanos(waitedNanos), others * NANOS_PER_SLEEPER);
  }

  private void beforeFirstPark() {
    // A lock that is built on this one has already named itself, and thread dumps should show that.
    ownsBlocker = LockSupport.getBlocker(waiter.thread) == null;
    if (ownsBlocker) {
      LockSupport.setCurrentBlocker(blocker);
    }
    hasParked = true;
    if (Ghost.ENABLED) {
      firstParkNanos = System.nanoTime();
      CHECKED_SLEEPERS.incrementAndGet();
    }
  }

  @Override
  public void close() {
    if (Ghost.ENABLED && hasParked) {
      CHECKED_SLEEPERS.decrementAndGet();
    }
    if (ownsBlocker) {
      LockSupport.setCurrentBlocker(null);
    }
    if (interrupted) {
      waiter.thread.interrupt();
    }
  }
}
