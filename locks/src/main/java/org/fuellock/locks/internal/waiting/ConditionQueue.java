package org.fuellock.locks.internal.waiting;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.Date;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Resource.Claim;
import org.jspecify.annotations.Nullable;

/**
 * The condition of every lock here. A subclass says how its lock is given up and taken back.
 *
 * <p>Whoever takes a waiter out of this condition's queue decides the outcome: a signaller, which
 * moves it to its lock's {@linkplain #returning queue}, or the waiter itself when it gives up. So a
 * signal is never spent on a waiter that reports a timeout or an interrupt, waiters return in the
 * order of their signals, and {@code signalAll} starts no stampede. A waiter that gave up asks for
 * the lock as a newcomer does.
 */
public abstract class ConditionQueue implements Condition {
  private static final long OUT_OF_MEMORY_PAUSE_NANOS = MILLISECONDS.toNanos(1);

  /**
   * Enough for a signaller that shares this core, or is about to signal. More would have threads
   * hand items over one by one, where sleeping lets them work in batches.
   */
  private static final int TURNS_AWAKE = 3;

  private final WaitQueue waiters = new WaitQueue();

  /** Ghost: justifies an untimed wait, or is {@link Aux#NONE} if nobody said what it is for. */
  private final Aux eta;

  protected ConditionQueue() {
    this(Aux.NONE);
  }

  protected ConditionQueue(Aux eta) {
    this.eta = eta;
  }

  /** Throws {@link IllegalMonitorStateException} unless the caller may use the condition. */
  protected abstract void requireHeld();

  /** Ghost: see {@link org.fuellock.ghost.Resource#reclaim}. */
  protected abstract Claim reclaim();

  /** Releases the lock, and returns how many times it was held. */
  protected abstract int releaseAll();

  /** Returns the queue that signalled waiters join. */
  protected abstract WaitQueue returning();

  /** Called when one has joined it, for a lock whose release does not wake that queue's head. */
  protected void signalled() {}

  /**
   * Takes the lock back, however long that takes.
   *
   * @param place the caller's in {@link #returning}, or null if it has none
   */
  protected abstract Outcome retake(@Nullable Waiter place, int holdCount, Claim claim);

  @Override
  public void await() throws InterruptedException {
    waitInterruptibly(WaitLimit.INTERRUPTIBLE);
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    return waitInterruptibly(WaitLimit.of(time, unit));
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    WaitLimit limit = WaitLimit.timed(nanos);
    waitInterruptibly(limit);
    return limit.remainingNanos();
  }

  /** The deadline becomes a duration on entry, so setting the clock later does not move it. */
  @Override
  @SuppressWarnings("JavaUtilDate")
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    long deadlineMillis = requireNonNull(deadline, "deadline").getTime();
    long nowMillis = System.currentTimeMillis();
    return waitInterruptibly(
        WaitLimit.of(Math.max(deadlineMillis, nowMillis) - nowMillis, MILLISECONDS));
  }

  @Override
  public void awaitUninterruptibly() {
    releaseAndWait(WaitLimit.UNLIMITED).restoreInterrupt();
  }

  @Override
  public void signal() {
    requireHeld();
    signalFirst();
  }

  @Override
  public void signalAll() {
    requireHeld();
    while (!waiters.isEmpty()) {
      signalFirst();
    }
  }

  protected final WaitQueue waiters() {
    return waiters;
  }

  private void signalFirst() {
    Waiter waiter = waiters.isEmpty() ? null : waiters.moveHeadTo(returning());
    if (waiter != null) {
      signalled();
      if (Ghost.ENABLED) {
        waiter.wake(); // It waits for the lock from now on, and must watch the holder.
      }
    }
  }

  private boolean waitInterruptibly(WaitLimit limit) throws InterruptedException {
    WaitLimit.checkInterrupt();
    return releaseAndWait(limit).orThrow();
  }

  /** It succeeds if the waiter is signalled. Whatever happens, it takes the lock back. */
  private Outcome releaseAndWait(WaitLimit limit) {
    requireHeld();
    Sleeper waiter = new Sleeper(limit);
    Claim claim = reclaim();

    int holdCount;
    waiters.add(waiter);
    try {
      holdCount = releaseAll();
    } catch (Throwable t) {
      if (!waiters.remove(waiter)) {
        waiter.destination.leave(waiter); // The caller was not the holder, which has signalled.
      }
      throw t;
    }

    Outcome waited;
    try {
      waited = waiter.awaitSignal();
    } catch (Throwable t) {
      try {
        boolean signalled = waiter.leave();
        Outcome retaken = waiter.comeBack(holdCount, claim);
        if (signalled) {
          signalFirst(); // This waiter will not act on its signal, so another must.
        }
        retaken.restoreInterrupt();
      } catch (Throwable alsoFailed) {
        t.addSuppressed(alsoFailed);
      }
      throw t;
    }

    Outcome retaken;
    try {
      retaken = waiter.comeBack(holdCount, claim);
    } catch (Throwable t) {
      waited.restoreInterrupt();
      throw t;
    }
    if (waited == Outcome.TIMED_OUT) {
      retaken.restoreInterrupt(); // It came after the time ran out, and so did not end the wait.
      return waited;
    }
    return waited.withInterruptOf(retaken);
  }

  /** One wait. All that it cannot do without is allocated while the lock is still held. */
  private final class Sleeper extends Waiter implements ForkJoinPool.ManagedBlocker {
    private final WaitQueue destination = returning();
    private final WaitLimit limit;
    private final Parker parker;

    /** Ghost: whether η runs on each turn. */
    private final boolean justified;

    Sleeper(WaitLimit limit) {
      this.limit = limit;
      this.parker = new Parker(this, ConditionQueue.this, limit);
      this.justified = Ghost.ENABLED && eta != Aux.NONE && !limit.isBounded();
      if (!justified) {
        parker.dropSlices();
      }
    }

    /**
     * A fork-join pool is told of an untimed wait, so that another worker can run the signaller.
     */
    Outcome awaitSignal() {
      try (parker) {
        parker.stayAwake(TURNS_AWAKE);
        if (!limit.isBounded() && thread instanceof ForkJoinWorkerThread) {
          try {
            ForkJoinPool.managedBlock(this);
          } catch (InterruptedException stopping) {
            parker.noteInterrupt();
          } catch (RejectedExecutionException full) {
            // The pool may not grow, which is no reason not to wait.
          }
        }
        block();
        return parker.outcome(leave());
      }
    }

    @Override
    public boolean block() {
      boolean waiting = true;
      while (waiting && !isSignalled()) {
        waiting = parker.pause();
      }
      return true;
    }

    @Override
    public boolean isReleasable() {
      return queue != waiters || parker.isInterrupted();
    }

    private boolean isSignalled() {
      return justified
          ? Ghost.atomic(() -> queue != waiters, Aux.NONE, limit.turn(eta))
          : queue != waiters;
    }

    /** Leaves the condition's queue, and returns whether a signal took it out first. */
    boolean leave() {
      return queue != waiters || !waiters.remove(this);
    }

    /** Takes the lock back. With no memory to queue with, it polls. */
    Outcome comeBack(int holdCount, Claim claim) {
      try (claim) {
        Outcome outcome = tryRetake(holdCount, claim);
        while (outcome == null) {
          LockSupport.parkNanos(OUT_OF_MEMORY_PAUSE_NANOS);
          outcome = tryRetake(holdCount, claim);
        }
        return outcome;
      }
    }

    private @Nullable Outcome tryRetake(int holdCount, Claim claim) {
      try {
        return retake(queue == null ? null : this, holdCount, claim);
      } catch (OutOfMemoryError e) {
        return null;
      } finally {
        destination.leave(this);
      }
    }
  }
}
