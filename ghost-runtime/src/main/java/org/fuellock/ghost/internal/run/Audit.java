package org.fuellock.ghost.internal.run;

import java.util.ArrayList;
import java.util.List;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.report.Findings.Debtor;
import org.fuellock.ghost.internal.report.Findings.Fate;
import org.fuellock.ghost.internal.report.Reports;
import org.fuellock.ghost.internal.rules.Lifecycle;
import org.fuellock.ghost.internal.rules.Rules;
import org.fuellock.ghost.internal.rules.Violations;
import org.fuellock.ghost.internal.state.Auditor;
import org.fuellock.ghost.internal.state.ThreadState;
import org.jspecify.annotations.Nullable;

/** {@code Ghost.verify}: a run that also hears of every violation in the threads that it starts. */
public final class Audit extends Auditor {
  private static final int MAX_VIOLATIONS = 32;

  private final List<Throwable> violations = new ArrayList<>();

  /** Keeps the threads that owe something from being collected if they die. */
  private final List<ThreadState> threads = new ArrayList<>();

  private int threadsAfterPruning;
  private boolean over;

  private Audit() {}

  public static void verify(@Nullable Degree fuel, Runnable main) {
    Audit audit = new Audit();
    Run.throwFirst(audit.close(Run.collect(Lifecycle.main(fuel, audit), main)));
  }

  @Override
  protected synchronized void enroll(ThreadState thread) {
    if (over) {
      return;
    }
    threads.add(thread);
    if (threads.size() > 2 * threadsAfterPruning) {
      threads.removeIf(t -> t.hasEnded() && t.obligations().isEmpty());
      threadsAfterPruning = threads.size();
    }
  }

  @Override
  protected synchronized void record(ProgressViolation violation) {
    if (!over && violations.size() < MAX_VIOLATIONS) {
      violations.add(violation);
    }
  }

  /** Violations come first, since a failed assertion is often only their consequence. */
  private List<Throwable> close(List<Throwable> failures) {
    synchronized (Rules.MUTEX) {
      synchronized (this) {
        over = true;
        List<Throwable> all = new ArrayList<>(violations);
        for (Throwable failure : failures) {
          // What a thread left behind when it threw stays with the exception that explains it.
          all.removeAll(List.of(failure.getSuppressed()));
          if (!all.contains(failure)) {
            all.add(failure);
          }
        }
        for (ThreadState thread : threads) {
          Debtor left = thread.finding();
          if (left.fate() != Fate.FINISHED && !left.debts().isEmpty()) {
            String when = left.fate() == Fate.DIED ? "died while it" : "outlives the test and";
            all.add(Violations.of(Reports.unmet(left, when)));
          }
        }
        violations.clear();
        threads.clear();
        return all;
      }
    }
  }
}
