package org.fuellock.agent.internal.lockorder;

import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.fuellock.agent.internal.config.AgentOptions;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.record.HeldLock;
import org.fuellock.agent.internal.record.HeldLocks;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.record.ThreadRegistry;
import org.fuellock.ghost.internal.Settings.OrderCheck;
import org.jspecify.annotations.Nullable;

/**
 * Handles the hooks that feed the lock order; each returns what the program is to throw. A monitor
 * or a lock of the JDK is ordered once it has been taken, so a nesting that does deadlock gets a
 * hang report and no order warning.
 */
public final class LockOrderHandler {
  /** A lock is ordered after only this many of the newest holds. Older ones precede those. */
  private static final int MAX_OUTER = 8;

  private final CheckedLockReader checked = new CheckedLockReader();
  private final LockOrderGraph graph = new LockOrderGraph(checked);
  private final InversionPolicy inversions;
  private final boolean isOn;

  public LockOrderHandler(AgentOptions options) {
    this.inversions = new InversionPolicy(options);
    this.isOn = options.order() != OrderCheck.OFF;
  }

  /** Follows a call that may have waited without limit, and whose hold is the record's newest. */
  public @Nullable Error locked(ThreadRecord record, Lock lock) {
    Error violation = isOn ? took(record) : null;
    if (violation != null) {
      lock.unlock(); // The caller has not reached its try.
    }
    return violation;
  }

  public @Nullable Error entered(@Nullable Object monitor, HeldLock.HoldType type, String site) {
    ThreadRecord record = ThreadRegistry.current();
    if (record == null || monitor == null || record.busy) {
      return null;
    }
    record.holds.push(monitor, type, site);
    return record.holds.isReentry() ? null : took(record);
  }

  public static @Nullable Error exited() {
    ThreadRecord record = ThreadRegistry.current();
    if (record != null && !record.busy) {
      record.holds.popMonitor();
    }
    return null;
  }

  public static @Nullable Error releasesForWait() {
    ThreadRecord record = ThreadRegistry.current();
    if (record != null) {
      record.releasedForWait = true;
    }
    return null;
  }

  /** Exchanges functions with a copy of the ghost runtime. */
  public void connect(Map<String, Object> functions) {
    if (isOn) {
      checked.connect(functions);
      functions.put("asks", (BiConsumer<Object, Boolean>) this::asks);
      functions.put("guarded", (Predicate<List<?>>) graph.guards::haveCommonGuard);
    }
  }

  /** For the watchdog, so that the heap is given back though nothing more is nested. */
  public void removeCollected() {
    graph.removeCollected();
  }

  private @Nullable Error took(ThreadRecord record) {
    HeldLocks holds = record.holds;
    if (holds.size() == 1) {
      record.releasedForWait = false;
      if (!checked.areInUse()) {
        return null;
      }
    }
    HeldLock inner = holds.get(holds.size() - 1);
    try {
      checked.addTo(holds);
      return relate(record, inner);
    } finally {
      holds.popChecked();
    }
  }

  /** Checked code is about to wait without limit for one of its locks or signals. */
  private void asks(Object label, boolean isLock) {
    ThreadRecord record = ThreadRegistry.current();
    // A wait for a signal may give up a lock for each attempt. Checked mode can tell which of its
    // own; of the others, it is only known whether any has been.
    if (record == null || record.busy || (!isLock && record.releasedForWait)) {
      return;
    }
    try {
      if (isLock) {
        checked.addTo(record.holds);
      }
      HeldLock inner = record.holds.push(label, HeldLock.HoldType.CHECKED, "");
      Error violation = relate(record, inner);
      if (violation != null) {
        throw violation;
      }
    } finally {
      record.holds.popChecked();
    }
  }

  private @Nullable Error relate(ThreadRecord record, HeldLock inner) {
    HeldLocks holds = record.holds;
    for (int i = holds.size() - 1; i >= oldestOuter(holds); i--) {
      if (graph.filter.passes(holds, holds.get(i), inner)) {
        return record(record, inner);
      }
    }
    return null;
  }

  private @Nullable Error record(ThreadRecord record, HeldLock inner) {
    if (record.busy || !Feature.ORDER.isOn()) {
      return null;
    }
    record.busy = true;
    try {
      record.holds.prune(inner);
      Error violation = null;
      LockOrderGraph.InnerStack stack = new LockOrderGraph.InnerStack();
      for (int i = record.holds.size() - 1; i >= oldestOuter(record.holds); i--) {
        HeldLock outer = record.holds.get(i);
        LockOrderGraph.Inversion inversion =
            graph.filter.passes(record.holds, outer, inner)
                ? graph.add(record.holds, outer, inner, stack)
                : null;
        if (inversion != null && violation == null) {
          violation = inversions.report(inversion, record);
        }
      }
      return violation;
    } catch (RuntimeException | LinkageError e) {
      Feature.ORDER.fail(e);
      return null;
    } finally {
      record.busy = false;
    }
  }

  private static int oldestOuter(HeldLocks holds) {
    return Math.max(0, holds.size() - 1 - MAX_OUTER);
  }
}
