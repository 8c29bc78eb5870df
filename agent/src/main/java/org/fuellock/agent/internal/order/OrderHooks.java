package org.fuellock.agent.internal.order;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.trail.Hold;
import org.fuellock.agent.internal.trail.Trail;
import org.fuellock.agent.internal.trail.Trails;
import org.fuellock.agent.internal.watch.Options;
import org.fuellock.ghost.internal.Settings.OrderCheck;
import org.jspecify.annotations.Nullable;

/**
 * The hooks that infer the order. A monitor or a lock of the JDK joins it once it has been taken,
 * so a nesting that does hang gets its verdict and no warning. Each returns what is to be thrown.
 */
public final class OrderHooks {
  private final CheckedLocks checked = new CheckedLocks();
  private final Ledger ledger = new Ledger(checked);
  private final Inversions inversions;
  private final boolean isOn;

  public OrderHooks(Options options) {
    this.inversions = new Inversions(options);
    this.isOn = options.order() != OrderCheck.OFF;
  }

  /** Follows a call that may have waited without limit, and whose hold is the trail's newest. */
  public @Nullable Error locked(Trail trail, Lock lock) {
    Hold hold = requireNonNull(trail.holds());
    Error violation =
        isOn ? took(trail, hold.sync(), hold.site(), false, hold.older(), trail.monitors) : null;
    if (violation != null) {
      lock.unlock(); // The caller has not reached its try.
    }
    return violation;
  }

  /**
   * Follows the entry into a monitor.
   *
   * @param inJdk whether a collection of the JDK has entered it
   * @param sealed as in {@link Hold}
   */
  public @Nullable Error entered(
      @Nullable Object monitor, String site, boolean inJdk, boolean sealed) {
    Trail trail = Trails.current();
    if (trail == null || monitor == null) {
      return null;
    }
    Hold others = trail.monitors;
    trail.monitors = Hold.of(monitor, site, sealed, others);
    for (Hold hold = others; hold != null; hold = hold.older()) {
      if (hold.sync() == monitor) {
        return null;
      }
    }
    return took(trail, monitor, site, inJdk, trail.holds(), others);
  }

  public static @Nullable Error exited() {
    Trail trail = Trails.current();
    Hold newest = trail == null ? null : trail.monitors;
    if (trail != null && newest != null) {
      trail.monitors = newest.older();
    }
    return null;
  }

  public static @Nullable Error lends() {
    Trail trail = Trails.current();
    if (trail != null) {
      trail.lends = true;
    }
    return null;
  }

  /** Exchanges functions with a copy of the ghost runtime. */
  public void connect(Map<String, Object> wires) {
    if (isOn) {
      checked.connect(wires);
      wires.put("asks", (Consumer<Object>) this::asks);
      wires.put("gated", (Predicate<List<?>>) ledger::haveOneGate);
    }
  }

  /** For the watcher, so that the heap is given back though nothing more is nested. */
  public void tidy() {
    ledger.forgetCollected();
  }

  private @Nullable Error took(
      Trail trail,
      Object inner,
      String site,
      boolean inJdk,
      @Nullable Hold locks,
      @Nullable Hold monitors) {
    Hold own = checked.holds();
    if (locks == null && monitors == null) {
      trail.lends = false;
      if (own == null) {
        return null;
      }
    }
    Nesting nesting = new Nesting(inner, site, Nesting.isRead(inner), inJdk, locks, monitors, own);
    return nesting.isKnown(ledger.members)
        ? null
        : record(trail, inner, site, inJdk, locks, monitors, own);
  }

  /** Checked code is about to wait without limit for one of its locks or signals. */
  private void asks(Object label) {
    Trail trail = Trails.current();
    if (trail == null || !Part.ORDER.isOn()) {
      return;
    }
    Hold own = checked.holds();
    Nesting nesting =
        new Nesting(label, CheckedLocks.SITE, false, false, trail.holds(), trail.monitors, own);
    if (nesting.isKnown(ledger.members)) {
      return;
    }
    // A wait for a signal may give up a lock for each attempt, which only checked mode can follow.
    boolean isLock = requireNonNull(checked.labelOf(label)).isLock();
    Error violation =
        isLock || !trail.lends
            ? record(
                trail,
                label,
                CheckedLocks.SITE,
                false,
                trail.holds(),
                trail.monitors,
                isLock ? own : null)
            : null;
    if (violation != null) {
      throw violation;
    }
  }

  private @Nullable Error record(
      Trail trail,
      Object inner,
      String site,
      boolean inJdk,
      @Nullable Hold locks,
      @Nullable Hold monitors,
      @Nullable Hold own) {
    if (trail.busy || !Part.ORDER.isOn()) {
      return null;
    }
    trail.busy = true;
    try {
      Nesting nesting =
          new Nesting(inner, site, Nesting.isRead(inner), inJdk, locks, monitors, own);
      Error violation = null;
      for (Hold outer : nesting.outer()) {
        Ledger.Inversion inversion =
            isHeld(outer) && outer.sync() != inner ? ledger.add(nesting, outer) : null;
        if (inversion != null && violation == null) {
          violation = inversions.report(inversion, trail);
        }
      }
      return violation;
    } catch (RuntimeException | LinkageError e) {
      Part.ORDER.fail(e);
      return null;
    } finally {
      trail.busy = false;
    }
  }

  /** A release may have passed no hook. */
  private static boolean isHeld(Hold hold) {
    Object sync = hold.sync();
    return hold.site().equals(CheckedLocks.SITE)
        || (Locks.isLock(sync) ? Locks.holdCount(sync) > 0 : Thread.holdsLock(sync));
  }
}
