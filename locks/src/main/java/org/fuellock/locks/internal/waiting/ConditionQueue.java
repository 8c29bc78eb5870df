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
 * <p>Whoever takes a waiter out of this condition's line decides the outcome: a signaller, which
 * moves it to its lock's {@linkplain #returning line}, or the waiter itself when it gives up. So a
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

  private final Line waiters = new Line();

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

  /** Returns the line that signalled waiters join. */
  protected abstract Line returning();

  /** Called when one has joined it, for a lock whose release does not wake that line's head. */
  protected void signalled() {}

  /**
   * Takes the lock back, however long that takes.
   *
   * @param place the caller's in {@link #returning}, or null if it has none
   */
  protected abstract void retake(@Nullable Waiter place, int holdCount, Claim claim);

  @Override
  public void await() throws InterruptedException {
    waitInterruptibly(Patience.INTERRUPTIBLE);
  }

  @Override
  public boolean await(long time, TimeUnit unit) throws InterruptedException {
    return waitInterruptibly(Patience.of(time, unit));
  }

  @Override
  public long awaitNanos(long nanos) throws InterruptedException {
    Patience patience = Patience.timed(nanos);
    waitInterruptibly(patience);
    return patience.remainingNanos();
  }

  /** The deadline becomes a duration on entry, so setting the clock later does not move it. */
  @Override
  @SuppressWarnings("JavaUtilDate")
  public boolean awaitUntil(Date deadline) throws InterruptedException {
    long deadlineMillis = requireNonNull(deadline, "deadline").getTime();
    long nowMillis = System.currentTimeMillis();
    return waitInterruptibly(
        Patience.of(Math.max(deadlineMillis, nowMillis) - nowMillis, MILLISECONDS));
  }

  @Override
  public void awaitUninterruptibly() {
    releaseAndWait(Patience.UNLIMITED);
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

  protected final Line waiters() {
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

  private boolean waitInterruptibly(Patience patience) throws InterruptedException {
    Patience.checkInterrupt();
    return Patience.orInterrupted(releaseAndWait(patience));
  }

  /** Returns whether the waiter was signalled. Whatever happens, it takes the lock back. */
  private boolean releaseAndWait(Patience patience) {
    requireHeld();
    Sleeper waiter = new Sleeper(patience);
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

    try {
      waiter.awaitSignal();
    } catch (Throwable t) {
      try {
        if (waiter.comeBack(holdCount, claim)) {
          signalFirst(); // This waiter will not act on its signal, so another must.
        }
      } catch (Throwable alsoFailed) {
        t.addSuppressed(alsoFailed);
      }
      throw t;
    }
    return waiter.comeBack(holdCount, claim);
  }

  /** One wait. All that it cannot do without is allocated while the lock is still held. */
  private final class Sleeper extends Waiter implements ForkJoinPool.ManagedBlocker {
    private final Line destination = returning();
    private final Patience patience;
    private final Parker parker;

    /** Ghost: whether η runs on each turn. */
    private final boolean justified;

    Sleeper(Patience patience) {
      this.patience = patience;
      this.parker = new Parker(this, ConditionQueue.this, patience);
      this.justified = Ghost.ENABLED && eta != Aux.NONE && !patience.isBounded();
      if (!justified) {
        parker.dropSlices();
      }
    }

    /**
     * A fork-join pool is told of an untimed wait, so that another worker can run the signaller.
     */
    void awaitSignal() {
      try (parker) {
        parker.stayAwake(TURNS_AWAKE);
        if (!patience.isBounded() && thread instanceof ForkJoinWorkerThread) {
          try {
            ForkJoinPool.managedBlock(this);
            return;
          } catch (InterruptedException stopping) {
            thread.interrupt();
          } catch (RejectedExecutionException full) {
            // The pool may not grow, which is no reason not to wait.
          }
        }
        block();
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
      return line != waiters || patience.isInterrupted();
    }

    private boolean isSignalled() {
      return justified
          ? Ghost.atomic(() -> line != waiters, Aux.NONE, patience.turn(eta))
          : line != waiters;
    }

    /** Returns whether it was signalled. With no memory to queue with, it polls for the lock. */
    boolean comeBack(int holdCount, Claim claim) {
      boolean signalled = line != waiters || !waiters.remove(this);
      try (claim) {
        while (!tryRetake(holdCount, claim)) {
          LockSupport.parkNanos(OUT_OF_MEMORY_PAUSE_NANOS);
        }
      }
      return signalled;
    }

    private boolean tryRetake(int holdCount, Claim claim) {
      try {
        retake(line == null ? null : this, holdCount, claim);
        return true;
      } catch (OutOfMemoryError e) {
        return false;
      } finally {
        if (line != null) {
          destination.leave(this);
        }
      }
    }
  }
}
