package org.fuellock.locks.internal.waiting;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.TimeUnit;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Resource;
import org.jspecify.annotations.Nullable;

/**
 * When a waiter gives up. Each algorithm is written once and takes one of these.
 *
 * @param onQueued for a thread that a condition has signalled: run whenever it pauses, by when it
 *     has its place in the lock's queue
 */
public record WaitLimit(Mode mode, long deadlineNanos, @Nullable Runnable onQueued) {
  /** What ends the wait. */
  public enum Mode {
    NONE,
    TIMED,
    INTERRUPTIBLE,
    UNLIMITED
  }

  public static final WaitLimit NONE = new WaitLimit(Mode.NONE, 0, null);
  public static final WaitLimit INTERRUPTIBLE = new WaitLimit(Mode.INTERRUPTIBLE, 0, null);
  public static final WaitLimit UNLIMITED = new WaitLimit(Mode.UNLIMITED, 0, null);

  /** The deadline may wrap; only differences are ever compared. */
  public static WaitLimit timed(long nanos) {
    return new WaitLimit(Mode.TIMED, System.nanoTime() + Math.max(0, nanos), null);
  }

  public static WaitLimit of(long time, TimeUnit unit) {
    long nanos = requireNonNull(unit, "unit").toNanos(time);
    return nanos > 0 ? timed(nanos) : NONE;
  }

  public static WaitLimit signalled(Runnable onQueued) {
    return new WaitLimit(Mode.UNLIMITED, 0, onQueued);
  }

  public static void checkInterrupt() throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }

  public boolean allowsWaiting() {
    return mode != Mode.NONE;
  }

  public boolean isSignalled() {
    return onQueued != null;
  }

  public boolean ignoresInterrupts() {
    return mode == Mode.UNLIMITED;
  }

  /** Whether the wait ends by itself, and so needs neither fuel nor a place in the order. */
  public boolean isBounded() {
    return mode == Mode.NONE || mode == Mode.TIMED;
  }

  public long remainingNanos() {
    return mode == Mode.TIMED
        ? deadlineNanos - System.nanoTime()
        : mode == Mode.NONE ? 0 : Long.MAX_VALUE;
  }

  /** Ghost: returns the code for one turn of a wait loop. */
  public Aux turn(Aux eta) {
    return !Ghost.ENABLED || isBounded() ? eta : () -> Ghost.payWith(eta);
  }

  /** Ghost: begins an acquisition. */
  public Resource.Claim claim(Resource resource) {
    return isBounded() ? resource.tryClaim() : resource.claim();
  }
}
