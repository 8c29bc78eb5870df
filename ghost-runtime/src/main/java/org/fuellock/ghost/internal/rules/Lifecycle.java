package org.fuellock.ghost.internal.rules;

import static java.util.Objects.requireNonNullElseGet;
import static org.fuellock.ghost.internal.rules.Violations.raise;

import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.report.Reports;
import org.fuellock.ghost.internal.report.Site;
import org.fuellock.ghost.internal.state.Auditor;
import org.fuellock.ghost.internal.state.Carrier;
import org.fuellock.ghost.internal.state.Fuel;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.Scope;
import org.fuellock.ghost.internal.state.ThreadState;
import org.jspecify.annotations.Nullable;

/** How ghost threads begin and end: the paper's {@code Fork} and {@code Finish}. */
public final class Lifecycle {
  private Lifecycle() {}

  /** Returns the first thread of a run. With no auditor of its own, it has the caller's. */
  public static ThreadState main(@Nullable Degree fuel, @Nullable Auditor auditor) {
    ThreadState caller = Waits.outsideAtomic("starts a run");
    return new ThreadState(
        fuel == null ? null : Fuel.of(fuel), auditor == null ? caller.auditor : auditor, null);
  }

  /** {@code Fork}: copies the permissions and moves the obligations, all of them or none. */
  public static ThreadState fork(List<Obligation> obligations, @Nullable Site taskOrigin) {
    Carrier carrier = Carrier.current();
    Rules.requireOutsideAux(carrier, "forks");
    ThreadState parent = carrier.thread();
    synchronized (Rules.MUTEX) {
      obligations.forEach(obligation -> Rules.requireOwes(parent, obligation, "hands on"));
      ThreadState child = new ThreadState(parent.copyOfFuel(), parent.auditor, taskOrigin);
      obligations.stream().distinct().forEach(obligation -> obligation.moveTo(child));
      return child;
    }
  }

  /** Supplies a ghost thread for each execution of a task. The first has the obligations. */
  public static Supplier<ThreadState> task(List<Obligation> obligations) {
    Site origin = Site.here();
    ThreadState first = fork(obligations, origin);
    Fuel stock = first.copyOfFuel();
    Auditor auditor = first.auditor;
    AtomicReference<@Nullable ThreadState> unstarted = new AtomicReference<>(first);
    return () ->
        requireNonNullElseGet(
            unstarted.getAndSet(null),
            () -> new ThreadState(stock == null ? null : stock.copy(), auditor, origin));
  }

  /** Runs {@code body; Finish} as the thread. */
  public static void execute(ThreadState thread, @Nullable Scope scope, Runnable body) {
    Carrier.current()
        .carry(
            thread,
            scope,
            () -> {
              try {
                body.run();
              } catch (Throwable t) {
                fail(thread, t);
                throw t;
              }
              finish(thread);
            });
  }

  /** {@code Finish}: no obligation is left. */
  private static void finish(ThreadState thread) {
    synchronized (Rules.MUTEX) {
      ProgressViolation unmet = unmetObligations(thread);
      thread.end(unmet);
      if (unmet != null) {
        throw unmet;
      }
    }
  }

  private static void fail(ThreadState thread, Throwable failure) {
    synchronized (Rules.MUTEX) {
      thread.end(failure);
      ProgressViolation unmet = unmetObligations(thread);
      if (unmet != null) {
        failure.addSuppressed(unmet);
      }
    }
  }

  private static @Nullable ProgressViolation unmetObligations(ThreadState thread) {
    return thread.obligations().isEmpty()
        ? null
        : raise(Reports.unmet(thread.finding(), "ended while it"));
  }
}
