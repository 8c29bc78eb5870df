package org.fuellock.locks.internal.waiting;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.TimeUnit;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Resource;
import org.jspecify.annotations.Nullable;

/**
 * When a waiter gives up. Each algorithm is written once and takes one of these. A waiter that
 * gives up returns false; if an interrupt was the reason, the flag is still set.
 *
 * @param onQueued for a thread that a condition has signalled: run whenever it pauses, by when it
 *     has its place in the lock's queue
 */
public record Patience(Kind kind, long deadlineNanos, @Nullable Runnable onQueued) {
  /** What ends the wait. */
  public enum Kind {
    NONE,
    TIMED,
    INTERRUPTIBLE,
    UNLIMITED
  }

  public static final Patience NONE = new Patience(Kind.NONE, 0, null);
  public static final Patience INTERRUPTIBLE = new Patience(Kind.INTERRUPTIBLE, 0, null);
  public static final Patience UNLIMITED = new Patience(Kind.UNLIMITED, 0, null);

  /** The deadline may wrap; only differences are ever compared. */
  public static Patience timed(long nanos) {
    return new Patience(Kind.TIMED, System.nanoTime() + Math.max(0, nanos), null);
  }

  public static Patience of(long time, TimeUnit unit) {
    long nanos = requireNonNull(unit, "unit").toNanos(time);
    return nanos > 0 ? timed(nanos) : NONE;
  }

  public static Patience signalled(Runnable onQueued) {
    return new Patience(Kind.UNLIMITED, 0, onQueued);
  }

  public static void checkInterrupt() throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }

  /** Returns {@code succeeded}, unless an interrupt explains the failure. */
  public static boolean orInterrupted(boolean succeeded) throws InterruptedException {
    if (!succeeded) {
      checkInterrupt();
    }
    return succeeded;
  }

  public boolean allowsWaiting() {
    return kind != Kind.NONE;
  }

  public boolean isSignalled() {
    return onQueued != null;
  }

  public boolean ignoresInterrupts() {
    return kind == Kind.UNLIMITED;
  }

  /** Whether the wait ends by itself, and so needs neither fuel nor a place in the order. */
  public boolean isBounded() {
    return kind == Kind.NONE || kind == Kind.TIMED;
  }

  public long remainingNanos() {
    return kind == Kind.TIMED
        ? deadlineNanos - System.nanoTime()
        : kind == Kind.NONE ? 0 : Long.MAX_VALUE;
  }

  /** Makes sure of the flag itself, since a subclass of {@code Thread} may only claim to be. */
  public boolean isInterrupted() {
    Thread thread = Thread.currentThread();
    if (kind == Kind.UNLIMITED || !thread.isInterrupted() || !Thread.interrupted()) {
      return false;
    }
    thread.interrupt();
    return true;
  }

  public boolean isExhausted() {
    return isInterrupted() || remainingNanos() <= 0;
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
