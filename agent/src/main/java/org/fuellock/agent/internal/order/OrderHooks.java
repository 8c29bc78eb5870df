package org.fuellock.agent.internal.order;

import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.trail.Hold;
import org.fuellock.agent.internal.trail.Holds;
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
    Error violation = isOn ? took(trail) : null;
    if (violation != null) {
      lock.unlock(); // The caller has not reached its try.
    }
    return violation;
  }

  public @Nullable Error entered(@Nullable Object monitor, Hold.Way way, String site) {
    Trail trail = Trails.current();
    if (trail == null || monitor == null || trail.busy) {
      return null;
    }
    trail.holds.push(monitor, way, site);
    return trail.holds.isReentry() ? null : took(trail);
  }

  public static @Nullable Error exited() {
    Trail trail = Trails.current();
    if (trail != null && !trail.busy) {
      trail.holds.popMonitor();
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
      wires.put("asks", (BiConsumer<Object, Boolean>) this::asks);
      wires.put("gated", (Predicate<List<?>>) ledger::haveOneGate);
    }
  }

  /** For the watcher, so that the heap is given back though nothing more is nested. */
  public void tidy() {
    ledger.forgetCollected();
  }

  private @Nullable Error took(Trail trail) {
    Holds holds = trail.holds;
    if (holds.size() == 1) {
      trail.lends = false;
      if (!checked.areInUse()) {
        return null;
      }
    }
    Hold inner = holds.get(holds.size() - 1);
    try {
      checked.addTo(holds);
      return relate(trail, inner);
    } finally {
      holds.popChecked();
    }
  }

  /** Checked code is about to wait without limit for one of its locks or signals. */
  private void asks(Object label, boolean isLock) {
    Trail trail = Trails.current();
    // A wait for a signal may give up a lock for each attempt. Checked mode can tell which of its
    // own; of the others, it is only known whether any has been.
    if (trail == null || trail.busy || (!isLock && trail.lends)) {
      return;
    }
    try {
      if (isLock) {
        checked.addTo(trail.holds);
      }
      Hold inner = trail.holds.push(label, Hold.Way.CHECKED, "");
      Error violation = relate(trail, inner);
      if (violation != null) {
        throw violation;
      }
    } finally {
      trail.holds.popChecked();
    }
  }

  private @Nullable Error relate(Trail trail, Hold inner) {
    Holds holds = trail.holds;
    for (int i = holds.size() - 1; i >= Nestings.oldestOuter(holds); i--) {
      if (isNews(holds, holds.get(i), inner)) {
        return record(trail, inner);
      }
    }
    return null;
  }

  private boolean isNews(Holds holds, Hold outer, Hold inner) {
    return Nestings.isAbove(outer, inner) && ledger.isNews(holds, outer, inner);
  }

  private @Nullable Error record(Trail trail, Hold inner) {
    if (trail.busy || !Part.ORDER.isOn()) {
      return null;
    }
    trail.busy = true;
    try {
      trail.holds.prune(inner);
      Error violation = null;
      for (int i = trail.holds.size() - 1; i >= Nestings.oldestOuter(trail.holds); i--) {
        Hold outer = trail.holds.get(i);
        Ledger.Inversion inversion =
            isNews(trail.holds, outer, inner) ? ledger.add(trail.holds, outer, inner) : null;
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
}
