package org.fuellock.ghost.internal.rules;

import static org.fuellock.ghost.internal.rules.Violations.raise;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.fuellock.ghost.internal.Settings;
import org.fuellock.ghost.internal.Settings.OrderCheck;
import org.fuellock.ghost.internal.order.Order;
import org.fuellock.ghost.internal.order.Place;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.OrderEdge;
import org.fuellock.ghost.internal.report.OrderReports;
import org.fuellock.ghost.internal.report.Printer;
import org.fuellock.ghost.internal.report.Site;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.ThreadState;
import org.fuellock.ghost.internal.waits.WaitCycle;
import org.jspecify.annotations.Nullable;

/** The premise that what a thread waits for is below all its obligations: the paper's ℓ ≺ O. */
final class LevelCheck {
  /**
   * A moment in a thread's life; obligations that it took on later do not count against a wait. A
   * condition wait inside {@code Ghost.await} gives its lock up for each attempt and takes it back
   * after. Between attempts the thread has a new hold, but it is not waiting with it.
   */
  record Horizon(long owedSerial, long heldSerial) {
    static final Horizon NONE = new Horizon(Long.MAX_VALUE, Long.MAX_VALUE);
  }

  private LevelCheck() {}

  /** Whether there is nothing to check or record. Takes no lock. */
  static boolean isKnownToHold(ThreadState thread, Place wanted) {
    return Settings.ORDER == OrderCheck.OFF
        || (thread.held.visitUnrelated(wanted, Long.MAX_VALUE, null)
            && thread.owed.visitUnrelated(wanted, Long.MAX_VALUE, null));
  }

  /** Leaves out {@code givenUp}, the lock that the thread is about to release for this wait. */
  static void require(
      ThreadState thread, Place wanted, Site site, Horizon horizon, @Nullable Obligation givenUp) {
    Consumer<Obligation> check =
        had -> {
          if (had != givenUp) {
            relate(thread, had, wanted, site);
          }
        };
    if (Settings.ORDER != OrderCheck.OFF) {
      thread.held.visitUnrelated(wanted, horizon.heldSerial(), check);
      thread.owed.visitUnrelated(wanted, horizon.owedSerial(), check);
    }
  }

  private static void relate(ThreadState thread, Obligation had, Place wanted, Site site) {
    Site hadSite = had.finding().site().compacted();
    OrderEdge edge =
        new OrderEdge(
            thread.toString(),
            had.place.label,
            hadSite,
            wanted.label,
            site.compacted(),
            guards(thread, had, wanted));
    List<OrderEdge> opposite = Order.add(had.place, wanted, edge);
    if (opposite == null || OrderExport.hasOutsideGuard(edge, opposite)) {
      return;
    }
    if (Settings.ORDER == OrderCheck.THROW) {
      synchronized (Rules.MUTEX) {
        WaitCycle cycle = WaitCycle.around(thread.waiting);
        throw raise(cycle == null ? OrderReports.inversion(edge, opposite) : Waits.deadlock(cycle));
      }
    }
    // A lock's inner steps would only repeat the warning about the lock.
    if (!edge.had().isStep() && !edge.wanted().isStep() && had.place.noteWarningAbout(wanted)) {
      Printer.warn(OrderReports.inversion(edge, opposite));
    }
  }

  /**
   * A thread that owes a step inside a lock waits on behalf of that lock's other waiters, who may
   * well hold a guard lock that it does not.
   */
  private static @Nullable List<Label> guards(ThreadState thread, Obligation had, Place wanted) {
    if (had.place.label.isStep()) {
      return null;
    }
    Set<Label> guards = new LinkedHashSet<>();
    thread.held.findGuard(null, guards);
    thread.owed.findGuard(null, guards);
    guards.remove(had.place.label);
    guards.remove(wanted.label);
    return List.copyOf(guards);
  }
}
