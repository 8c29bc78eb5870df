package org.fuellock.ghost.internal.rules;

import static org.fuellock.ghost.internal.rules.Violations.raise;

import java.util.List;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.report.Findings.Fate;
import org.fuellock.ghost.internal.report.Findings.ThreadSummary;
import org.fuellock.ghost.internal.report.Reports;
import org.fuellock.ghost.internal.report.Site;
import org.fuellock.ghost.internal.state.Fuel;
import org.fuellock.ghost.internal.state.GhostContext;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.Scope;
import org.fuellock.ghost.internal.state.ThreadState;
import org.fuellock.ghost.internal.state.ViolationListener;
import org.jspecify.annotations.Nullable;

/** How ghost threads begin and end: the paper's {@code Fork} and {@code Finish}. */
public final class Lifecycle {
  private Lifecycle() {}

  /** Returns the first thread of a run. With no auditor of its own, it has the caller's. */
  public static ThreadState main(@Nullable Degree fuel, @Nullable ViolationListener listener) {
    ThreadState caller = Waits.outsideAtomic("starts a run");
    return new ThreadState(
        fuel == null ? null : Fuel.of(fuel), listener == null ? caller.listener : listener, null);
  }

  /** {@code Fork}: copies the permissions and moves the obligations, all of them or none. */
  public static ThreadState fork(List<Obligation> obligations, @Nullable Site taskOrigin) {
    GhostContext context = GhostContext.current();
    Rules.requireOutsideAux(context, "forks");
    ThreadState parent = context.thread();
    synchronized (Rules.MUTEX) {
      obligations.forEach(obligation -> Rules.requireOwes(parent, obligation, "hands on"));
      ThreadState child = new ThreadState(parent.copyOfFuel(), parent.listener, taskOrigin);
      obligations.stream().distinct().forEach(obligation -> obligation.moveTo(child));
      return child;
    }
  }

  /** Runs {@code body; Finish} as the thread. */
  public static void execute(ThreadState thread, @Nullable Scope scope, Runnable body) {
    GhostContext.current()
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
      ThreadSummary target = task.finding();
      boolean dropped = target.fate().neverStarted() && !target.obligations().isEmpty();
      return dropped ? raise(task, Reports.unmet(target)) : null;
    }
  }

  private static @Nullable ProgressViolation unmetObligations(ThreadState thread) {
    return thread.obligations().isEmpty()
        ? null
        : raise(Reports.unmet(thread.finding(Fate.FINISHED)));
  }
}
