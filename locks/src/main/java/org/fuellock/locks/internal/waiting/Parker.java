package org.fuellock.locks.internal.waiting;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.ghost.Ghost;

/**
 * The body of every wait loop: {@code while (!ready) { if (!parker.pause()) give up; }}. It may
 * {@linkplain #stayAwake spin} at first, then follows {@link Waiter}'s handshake and parks. In
 * checked mode it parks in slices, so that the loop's ghost code keeps running.
 *
 * <p>It clears any interrupt that it sees, and reports it in the wait's {@link #outcome}. If the
 * wait ends by an exception instead, closing sets the flag again.
 */
public final class Parker implements AutoCloseable {
  /** Slices stretch so that all sleepers together take a turn at most this often. */
  private static final long NANOS_PER_SLEEPER = MICROSECONDS.toNanos(50);

  /** In a crowd, a waiter skips the short slices with which a wait begins. */
  private static final long HEAD_START_PER_SLEEPER_NANOS = MICROSECONDS.toNanos(5000);

  /** Parking takes far longer than this, whatever it is asked for. */
  private static final long SHORTEST_PARK_NANOS = MICROSECONDS.toNanos(5);

  private static final AtomicInteger CHECKED_SLEEPERS = new AtomicInteger();

  private final Waiter waiter;
  private final Object blocker;
  private final WaitLimit limit;
  private boolean sliced = Ghost.ENABLED;
  private boolean hadSpell;
  private int turnsLeft;
  private boolean keptCore;
  private int spinsLeft;

  /** For the last moments of a timed wait. They are counted, since the clock may be coarse. */
  private long lastSpinsLeft =
      Spinning.USEFUL ? SHORTEST_PARK_NANOS / Spinning.SHORTEST_SPIN_NANOS : 0;

  private boolean hasParked;
  private long firstParkNanos;
  private boolean ownsBlocker;
  private boolean interrupted;

  public Parker(Waiter waiter, Object blocker, WaitLimit limit) {
    this.waiter = waiter;
    this.blocker = blocker;
    this.limit = limit;
  }

  /** For a loop that runs no ghost code, and so has no reason to wake by itself. */
  void dropSlices() {
    sliced = false;
  }

  /** Starts a spell of spinning, unless the waiter has had one since it was last woken. */
  public void stayAwake() {
    stayAwake(Spinning.TURNS);
  }

  void stayAwake(int turns) {
    if (!hadSpell) {
      hadSpell = true;
      turnsLeft = Spinning.USEFUL ? turns : 0;
    }
  }

  boolean mayStayAwake() {
    return !hadSpell;
  }

  /** Makes that many pauses spin without yielding, once in a wait. */
  void keepCore(int spins) {
    if (!keptCore) {
      keptCore = true;
      spinsLeft = spins;
    }
  }

  public WaitLimit limit() {
    return limit;
  }

  public boolean hasParked() {
    return hasParked;
  }

  /** Lets some time pass, or returns false if the waiter is to give up. */
  public boolean pause() {
    return pause(Long.MAX_VALUE);
  }

  /** Like {@link #pause()}, but wakes by itself within {@code limitNanos}. */
  public boolean pause(long limitNanos) {
    if (mustGiveUp()) {
      return false;
    }
    Runnable onQueued = limit.onQueued();
    if (onQueued != null) {
      onQueued.run();
    }
    if (lastSpinsLeft > 0 && limit.remainingNanos() < SHORTEST_PARK_NANOS) {
      lastSpinsLeft--;
      Thread.onSpinWait();
    } else if (spinsLeft > 0) {
      spinsLeft--;
      Thread.onSpinWait();
    } else if (turnsLeft > 0) {
      turnsLeft--;
      Spinning.turn();
    } else if (!waiter.isAsleep()) {
      waiter.askToBeWoken();
    } else {
      park(limitNanos);
      hadSpell &= waiter.isAsleep(); // Woken early, it may stay awake again.
    }
    return !isInterrupted(); // An interrupt comes before whatever else woke it.
  }

  /** Like {@link #pause()}, for a caller that does its own spinning and asking. */
  public boolean sleep() {
    if (mustGiveUp()) {
      return false;
    }
    park(Long.MAX_VALUE);
    return !isInterrupted();
  }

  /** Whether an interrupt has come that ends this wait. Once true, it stays true. */
  public boolean isInterrupted() {
    if (limit.ignoresInterrupts()) {
      return false;
    }
    interrupted = interrupted || Thread.interrupted();
    return interrupted;
  }

  /** Records an interrupt that the caller has cleared. */
  void noteInterrupt() {
    interrupted = true;
  }

  /** Ends the wait. From here on, an interrupt that it cleared is the caller's to deal with. */
  public Outcome outcome(boolean succeeded) {
    Outcome outcome = Outcome.of(succeeded, interrupted);
    interrupted = false;
    return outcome;
  }

  private boolean mustGiveUp() {
    return isInterrupted() || limit.remainingNanos() <= 0;
  }

  private void park(long limitNanos) {
    long nanos = Math.min(limitNanos, limit.remainingNanos());
    if (!hasParked) {
      beforeFirstPark();
    }
    if (sliced) {
      nanos = Math.min(nanos, sliceNanos());
    }
    // With the flag set, park would return at once; so it is put aside until the wait is over.
    if (limit.ignoresInterrupts() && Thread.interrupted()) {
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
    if (sliced) {
      firstParkNanos = System.nanoTime();
      CHECKED_SLEEPERS.incrementAndGet();
    }
  }

  @Override
  public void close() {
    if (sliced && hasParked) {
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
