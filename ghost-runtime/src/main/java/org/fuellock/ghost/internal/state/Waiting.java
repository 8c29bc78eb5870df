package org.fuellock.ghost.internal.state;

import java.lang.ref.WeakReference;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Findings.BlockedWait;
import org.fuellock.ghost.internal.report.Findings.OpenObligation;
import org.fuellock.ghost.internal.report.Site;
import org.fuellock.ghost.internal.waits.ObservedWait;
import org.fuellock.ghost.internal.waits.WaitNode;
import org.jspecify.annotations.Nullable;

/** What one ghost thread is waiting for: a lock, a signal, or another thread's end. */
public final class Waiting extends WaitNode {
  /** A lock, as its waiters see it. */
  public interface Holdable {
    /** Returns the present hold, if there is one. */
    @Nullable Obligation openHold();
  }

  /** An acquisition without a time limit. It resumes if it ends a condition wait. */
  private record Asking(Holdable lock, Site site, boolean resumes) {}

  private final ThreadState thread;
  private volatile @Nullable Asking asking;

  /** Whether it is asking while the order check, which may yet refuse it, is under way. */
  private volatile boolean tentative;

  private volatile @Nullable ThreadState joining;

  /** The signal that it last expected. It may have moved on. */
  private volatile @Nullable WeakReference<Obligation> expected;

  /** Counts its {@code Expect}s. Guarded by the mutex. */
  private long turns;

  private volatile @Nullable ProgressViolation lastViolation;

  /** The lock that {@link #lastViolation} kept it from taking back after a condition wait. */
  private volatile @Nullable Holdable refused;

  /** Whether it has given a lock up to wait on a condition. Only reports use this. */
  private volatile boolean onCondition;

  Waiting(ThreadState thread) {
    this.thread = thread;
  }

  /** Lets other threads see that this one waits for the lock, unless they already can. */
  public void ask(Holdable lock, Site site, boolean resumes, boolean tentatively) {
    if (!isAskingFor(lock)) {
      tentative = tentatively;
      asking = new Asking(lock, site, resumes);
    }
  }

  public void confirm() {
    tentative = false;
  }

  public void withdraw(Holdable lock) {
    if (isAskingFor(lock)) {
      asking = null;
      expected = null;
      clearReported();
    }
  }

  public void acquired(Holdable lock) {
    withdraw(lock);
    if (refused == lock) {
      refused = null;
    }
  }

  private boolean isAskingFor(Holdable lock) {
    Asking present = asking;
    return present != null && present.lock() == lock;
  }

  /** Returns the present hold of the lock that it is asking for, if there is one. */
  public @Nullable Obligation awaitedHold() {
    Asking present = asking;
    return present == null ? null : present.lock().openHold();
  }

  public boolean isOnCondition() {
    return onCondition;
  }

  public void setOnCondition(boolean on) {
    onCondition = on;
  }

  public void join(@Nullable ThreadState target) {
    joining = target;
    clearReported();
  }

  public void expect(Obligation signal) {
    if (expected() != signal) {
      expected = new WeakReference<>(signal);
    }
    turns++;
  }

  public void stopExpecting() {
    expected = null;
    dropUnconfirmed();
    clearReported();
  }

  private @Nullable Obligation expected() {
    WeakReference<Obligation> last = expected;
    Obligation signal = last == null ? null : last.get();
    return signal == null || signal.isSet() ? null : signal;
  }

  /** Notes a violation that is about to be thrown in this thread, and so ends its wait. */
  public void record(ProgressViolation violation) {
    Asking present = asking;
    expected = null;
    lastViolation = violation;
    refused = present != null && present.resumes() ? present.lock() : null;
    if (violation.kind() == Kind.DEADLOCK) {
      // At once, so that no other member of the cycle reports it too.
      asking = null;
      joining = null;
      dropUnconfirmed();
    }
    if (thread.listener != null) {
      thread.listener.record(violation);
    }
  }

  @Nullable ProgressViolation lastViolation() {
    return lastViolation;
  }

  /** Returns the violation that kept it from taking the lock back, if one did. */
  public @Nullable ProgressViolation refusalOf(Holdable lock) {
    return refused == lock ? lastViolation : null;
  }

  /** The caller holds the mutex. */
  @Override
  public @Nullable ObservedWait look(WaitNode examined) {
    if (thread.hasEnded()) {
      return null;
    }
    ThreadState awaited =
        examined instanceof Waiting other && thread.encloses(other.thread) ? other.thread : joining;
    if (awaited != null) {
      return new Observation(this, awaited, null, 0, null, turns);
    }
    // The holder of the lock comes first: it says more than the lock's inner steps would.
    Asking present = asking;
    ObservedWait wait = present == null ? null : lookAt(present.lock().openHold(), present);
    return wait != null ? wait : lookAt(expected(), null);
  }

  private @Nullable ObservedWait lookAt(@Nullable Obligation signal, @Nullable Asking through) {
    ThreadState owner = signal == null ? null : signal.owner();
    return signal == null || owner == null || owner == thread
        ? null
        : new Observation(this, owner, signal, signal.serial, through, turns);
  }

  /**
   * One observation of a wait for the {@code other} thread.
   *
   * @param signal null if the wait is for the target to end
   * @param serial tells this hold of a reentrant resource from its owner's later ones
   * @param asking null unless the signal is the hold of a lock that the waiter is asking for
   */
  @SuppressWarnings("ReferenceEquality") // Two askings that look alike are still two.
  private record Observation(
      Waiting waiter,
      ThreadState other,
      @Nullable Obligation signal,
      long serial,
      @Nullable Asking asking,
      long turns)
      implements ObservedWait {

    @Override
    public WaitNode target() {
      return other.waiting;
    }

    @Override
    public boolean isExact() {
      return signal == null || (asking != null && !waiter.tentative && waiter.asking == asking);
    }

    /** Reads the hold before the waiter: that may have had it and moved on. */
    @Override
    public boolean isOver() {
      if (signal == null) {
        return other.hasEnded();
      }
      return signal.isSet()
          || signal.owner() != other
          || signal.serial != serial
          || (asking != null && waiter.asking != asking);
    }

    @Override
    public boolean isSameAs(ObservedWait wait) {
      return wait instanceof Observation that
          && waiter == that.waiter
          && other == that.other
          && signal == that.signal
          && serial == that.serial;
    }

    @Override
    public @Nullable OpenObligation awaited() {
      return signal == null ? null : signal.finding();
    }

    @Override
    public BlockedWait finding() {
      Asking present = waiter.asking;
      return new BlockedWait(
          waiter.thread.toString(),
          other.toString(),
          awaited(),
          waiter.joining == other,
          present != null && present.site().isKnown()
              ? present.site()
              : Site.of(waiter.thread.javaThread()));
    }
  }
}
