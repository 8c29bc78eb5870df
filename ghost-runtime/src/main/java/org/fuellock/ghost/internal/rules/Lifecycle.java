package org.fuellock.ghost.internal.rules;

import static org.fuellock.ghost.internal.rules.Violations.raise;

import java.util.List;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.report.Findings.Debtor;
import org.fuellock.ghost.internal.report.Findings.Fate;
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

  /** Returns a violation if the task will never start, and so never meet its obligations. */
  public static @Nullable ProgressViolation dropped(ThreadState task) {
    synchronized (Rules.MUTEX) {
      Debtor debtor = task.finding();
      boolean dropped = debtor.fate().neverStarted() && !debtor.debts().isEmpty();
      return dropped ? raise(task, Reports.unmet(debtor)) : null;
    }
  }

  private static @Nullable ProgressViolation unmetObligations(ThreadState thread) {
    return thread.obligations().isEmpty()
        ? null
        : raise(Reports.unmet(thread.finding(Fate.FINISHED)));
  }
}
