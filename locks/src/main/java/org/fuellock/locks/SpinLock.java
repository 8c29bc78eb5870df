package org.fuellock.locks;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Level;
import org.fuellock.locks.internal.waiting.Handles;
import org.fuellock.locks.internal.waiting.Outcome;
import org.fuellock.locks.internal.waiting.Parker;
import org.fuellock.locks.internal.waiting.WaitLimit;
import org.fuellock.locks.internal.waiting.WaitQueue;
import org.fuellock.locks.internal.waiting.Waiter;

/**
 * The paper's spin lock: one flag, taken by compare-and-set. Waiters spin briefly and then park.
 *
 * <p>It is unfair, so it pays no {@link Degree#ROUND}: a metered client needs one of its own for
 * each hold that it waits through.
 */
public final class SpinLock extends AbstractAuxLock {
  private static final VarHandle HELD = Handles.of(MethodHandles.lookup(), "held", boolean.class);

  static {
    if (!Ghost.ENABLED) {
      rehearse(new SpinLock());
    }
  }

  private volatile boolean held;

  /** A release wakes the first of these to try again. Anybody may get there before it. */
  private final WaitQueue waiters = new WaitQueue();

  /** Makes a lock that reports name by where it was made, with an inferred level. */
  public SpinLock() {
    super(null, null);
  }

  /** Makes a named lock with an inferred level. */
  public SpinLock(String name) {
    super(requireNonNull(name, "name"), null);
  }

  /** Makes a named lock at the given level. */
  public SpinLock(String name, Level level) {
    super(requireNonNull(name, "name"), requireNonNull(level, "level"));
  }

  @Override
  Outcome take(Aux eta, Aux kappa, WaitLimit limit) {
    Ghost.lower(Degree.OPERATION, 0, Degree.ZERO);
    if (attempt(Aux.NONE, kappa)) {
      return Outcome.SUCCEEDED;
    }
    return limit.allowsWaiting() ? spin(eta, kappa, limit) : Outcome.TIMED_OUT;
  }

  private Outcome spin(Aux eta, Aux kappa, WaitLimit limit) {
    Aux turn = limit.turn(eta);
    Waiter waiter = new Waiter();
    boolean acquired = false;
    try (Parker parker =
        new Parker(waiter, this, limit.isSignalled() ? WaitLimit.UNLIMITED : limit)) {
      parker.stayAwake();
      if (limit.isSignalled()) {
        waiters.push(waiter); // Those that were signalled after it wait until it has the lock.
      } else {
        waiters.add(waiter);
      }
      do {
        acquired = attempt(turn, kappa);
      } while (!acquired && parker.pause());
      return parker.outcome(acquired);
    } finally {
      if (acquired) {
        waiters.remove(waiter);
      } else {
        waiters.leave(waiter);
      }
    }
  }

  /** ⟨if held then η else κ; CAS held false true⟩ */
  private boolean attempt(Aux eta, Aux kappa) {
    return Ghost.ENABLED ? Ghost.atomic(this::set, kappa, eta) : set();
  }

  /** ⟨κ; held := false⟩ */
  @Override
  void give(Aux kappa) {
    boolean wasHeld = Ghost.ENABLED ? Ghost.atomic(this::clear, kappa, Aux.NONE) : clear();
    if (!wasHeld) {
      throw notLocked();
    }
    waiters.wakeHead();
  }

  private boolean set() {
    return !held && HELD.compareAndSet(this, false, true);
  }

  private boolean clear() {
    return HELD.compareAndSet(this, true, false);
  }

  @Override
  boolean isLocked() {
    return held;
  }
}
