package org.fuellock.ghost.internal.run;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.internal.report.Findings.Fate;
import org.fuellock.ghost.internal.report.Findings.ThreadSummary;
import org.fuellock.ghost.internal.report.Printer;
import org.fuellock.ghost.internal.report.Reports;
import org.fuellock.ghost.internal.rules.Lifecycle;
import org.fuellock.ghost.internal.rules.Rules;
import org.fuellock.ghost.internal.rules.Violations;
import org.fuellock.ghost.internal.state.ThreadState;
import org.fuellock.ghost.internal.state.ViolationListener;
import org.jspecify.annotations.Nullable;

/**
 * {@code Ghost.verify}: a run that also collects every violation in the threads that it starts, and
 * that stops them at the first failure.
 */
public final class VerifiedRun extends ViolationListener {
  private static final int MAX_FAILURES = 32;
  private static final long PAUSE_NANOS = MILLISECONDS.toNanos(10);

  /** How long threads get to end, once the test has failed or its caller has been interrupted. */
  private static final long MAX_WAIT_NANOS = SECONDS.toNanos(2);

  private final boolean quiet;

  /** In the order in which they happened. */
  private final List<Throwable> failures = new ArrayList<>();

  /** Keeps the threads that owe something from being collected if they die. */
  private final List<ThreadState> threads = new ArrayList<>();

  private int threadsAfterPruning;
  private boolean over;
  private volatile boolean inBody = true;

  private VerifiedRun(boolean quiet) {
    this.quiet = quiet;
  }

  /** A quiet audit prints no violation, and nor do the audits inside it. */
  public static void verify(@Nullable Degree fuel, boolean quiet, Runnable main) {
    ViolationListener outer = Rules.currentThread().listener;
    VerifiedRun audit = new VerifiedRun(quiet || (outer != null && outer.isQuiet()));
    Run run = Run.start(Lifecycle.main(fuel, audit), main, audit::record);
    audit.inBody = false;
    audit.awaitForks(run);
    List<Throwable> stragglers = audit.hasFailed() ? audit.stop(() -> true) : List.of();
    run.close();
    Run.throwFirst(audit.close(stragglers));
  }

  @Override
  public boolean isQuiet() {
    return quiet;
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
  protected synchronized void record(Throwable failure) {
    if (over || failures.size() >= MAX_FAILURES || failures.contains(failure)) {
      return;
    }
    failures.add(failure);
    if (failures.size() == 1 && inBody) {
      Thread stopper = new Thread(null, () -> freeBody(failure), "fuellock-stopper", 0, false);
      stopper.setDaemon(true);
      stopper.start();
    }
  }

  private synchronized boolean hasFailed() {
    return !failures.isEmpty();
  }

  /** Returns when the forks have ended or the test has failed. Keeps an interrupt. */
  private void awaitForks(Run run) {
    long deadline = 0;
    boolean interrupted = false;
    while (!hasFailed()) {
      try {
        if (run.awaitForks(PAUSE_NANOS)) {
          break;
        } else if (interrupted && System.nanoTime() - deadline > 0) {
          AssertionError failure =
              new AssertionError("Interrupted while waiting for forks and tasks.");
          running().forEach(thread -> failure.addSuppressed(stackOf(thread, "was still running")));
          record(failure);
        }
      } catch (InterruptedException e) {
        deadline = interrupted ? deadline : System.nanoTime() + MAX_WAIT_NANOS;
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** The body has the caller's thread. If it will not stop, nobody else can report the failure. */
  private void freeBody(Throwable failure) {
    LockSupport.parkNanos(PAUSE_NANOS);
    List<Throwable> stragglers = stop(() -> inBody);
    if (inBody && !stragglers.isEmpty()) {
      AssertionError stuck = new AssertionError("The test's own thread will not stop.", failure);
      stragglers.forEach(stuck::addSuppressed);
      Printer.print("a test has failed, and cannot end.", stuck);
    }
    while (inBody) {
      stop(() -> inBody);
      LockSupport.parkNanos(PAUSE_NANOS);
    }
  }

  /**
   * Interrupts the test's threads again and again, since one may swallow an interrupt or wait anew
   * while it unwinds. Returns a note on each that is still running when patience ends.
   */
  private List<Throwable> stop(BooleanSupplier wanted) {
    long deadline = System.nanoTime() + MAX_WAIT_NANOS;
    boolean interrupted = false;
    List<ThreadState> left = running();
    for (;
        !left.isEmpty() && wanted.getAsBoolean() && System.nanoTime() - deadline < 0;
        left = running()) {
      left.forEach(ThreadState::interrupt);
      interrupted |= Thread.interrupted();
      LockSupport.parkNanos(PAUSE_NANOS);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return left.stream()
        .limit(MAX_FAILURES)
        .map(thread -> stackOf(thread, "would not stop"))
        .toList();
  }

  /** Returns one ghost thread, the innermost, for each Java thread that is at work for the test. */
  private List<ThreadState> running() {
    List<ThreadState> enrolled;
    synchronized (this) {
      enrolled = List.copyOf(threads);
    }
    Map<@Nullable Thread, ThreadState> running = new LinkedHashMap<>();
    for (ThreadState thread : enrolled) {
      if (thread.isAtWork()) {
        running.merge(
            thread.javaThread(), thread, (one, other) -> one.encloses(other) ? other : one);
      }
    }
    return List.copyOf(running.values());
  }

  private static Throwable stackOf(ThreadState thread, String state) {
    Throwable note = new AssertionError(thread + " " + state);
    note.setStackTrace(requireNonNull(thread.javaThread()).getStackTrace());
    return note;
  }

  private List<Throwable> close(List<Throwable> stragglers) {
    synchronized (Rules.MUTEX) {
      synchronized (this) {
        over = true;
        List<Throwable> all = worthTelling(failures);
        all.addAll(stragglers);
        for (ThreadState thread : threads) {
          ThreadSummary left = thread.finding();
          boolean told =
              left.fate() == Fate.FINISHED
                  || (left.fate().neverStarted() && left.failure() != null);
          if (!told && !left.obligations().isEmpty()) {
            all.add(Violations.of(Reports.unmet(left)));
          }
        }
        failures.clear();
        threads.clear();
        return all;
      }
    }
  }

  /** What a thread left behind when it threw stays with the exception that explains it. */
  private static List<Throwable> worthTelling(List<Throwable> failures) {
    List<Throwable> told = new ArrayList<>();
    List<Throwable> attached = new ArrayList<>();
    for (Throwable failure : failures) {
      List<Throwable> suppressed = List.of(failure.getSuppressed());
      if (told.isEmpty() || !(attached.contains(failure) || isInterruption(failure))) {
        told.removeAll(suppressed);
        told.add(failure);
      }
      attached.addAll(suppressed);
    }
    return told;
  }

  /** Whether it only shows that a thread was stopped. */
  private static boolean isInterruption(Throwable failure) {
    return failure instanceof InterruptedException
        || failure.getCause() instanceof InterruptedException;
  }
}
