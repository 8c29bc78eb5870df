package org.fuellock.ghost.internal.run;

import static java.util.Objects.requireNonNullElseGet;

import java.util.ArrayList;
import java.util.List;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.Settings;
import org.fuellock.ghost.internal.rules.Lifecycle;
import org.fuellock.ghost.internal.rules.Rules;
import org.fuellock.ghost.internal.rules.Violations;
import org.fuellock.ghost.internal.state.Scope;
import org.fuellock.ghost.internal.state.ThreadState;
import org.jspecify.annotations.Nullable;

/** The real part of {@code Ghost.run}: it counts the forks and collects their failures. */
public final class Run implements Scope {
  private static final ThreadLocal<@Nullable Run> CURRENT = new ThreadLocal<>();

  private final List<Throwable> failures = new ArrayList<>();
  private volatile @Nullable ThreadState caller;
  private boolean open;
  private int running;

  /** Tasks that carry obligations and have not started. */
  private int pending;

  private Run(@Nullable ThreadState caller, boolean open) {
    this.caller = caller;
    this.open = open;
  }

  public static void run(@Nullable Degree fuel, Runnable main) {
    throwFirst(collect(Settings.CHECKED ? Lifecycle.main(fuel, null) : null, main));
  }

  /** Runs {@code main}, waits for its forks, and returns all their failures, earliest first. */
  static List<Throwable> collect(@Nullable ThreadState thread, Runnable main) {
    Run run = new Run(Settings.CHECKED ? Rules.currentThread() : null, /* open= */ true);
    run.enter(/* expected= */ false);
    run.execute(thread, main, /* rethrow= */ false);
    return run.awaitForks();
  }

  static Run current() {
    return requireNonNullElseGet(CURRENT.get(), Run::none);
  }

  /** Stands in outside any run. Like one that has returned, it takes no failure. */
  static Run none() {
    return new Run(null, /* open= */ false);
  }

  /**
   * Runs a body that has entered this run, as {@code thread} unless that is null, and leaves. A
   * failure that the run cannot throw is thrown here.
   */
  void execute(@Nullable ThreadState thread, Runnable body, boolean rethrow) {
    Run outer = CURRENT.get();
    CURRENT.set(this);
    try {
      if (thread == null) {
        body.run();
      } else {
        Lifecycle.execute(thread, this, body);
      }
    } catch (Throwable t) {
      if (!fail(t) || rethrow) {
        throw t;
      }
    } finally {
      CURRENT.set(outer);
      leave();
    }
  }

  static void throwFirst(List<Throwable> failures) {
    if (failures.isEmpty()) {
      return;
    }
    Throwable first = failures.get(0);
    List<Throwable> attached = List.of(first.getSuppressed());
    for (Throwable other : failures) {
      if (other != first && !attached.contains(other)) {
        first.addSuppressed(other);
      }
    }
    throw rethrow(first);
  }

  /** Throws {@code t} as it is, even if it is a checked exception. */
  @SuppressWarnings("unchecked")
  public static <T extends Throwable> RuntimeException rethrow(Throwable t) throws T {
    throw (T) t;
  }

  @Override
  public @Nullable ThreadState caller() {
    return caller;
  }

  synchronized void expectTask() {
    pending++;
  }

  synchronized void enter(boolean expected) {
    running++;
    pending -= expected ? 1 : 0;
  }

  synchronized void leave() {
    if (--running == 0) {
      notifyAll();
    }
  }

  @Override
  public synchronized boolean fail(Throwable failure) {
    if (open && !failures.contains(failure)) {
      failures.add(positionOf(failure), failure);
    }
    return open;
  }

  /** A violation may cause another whose thread is the quicker to unwind. */
  private int positionOf(Throwable failure) {
    int position = failures.size();
    while (position > 0
        && failure instanceof ProgressViolation violation
        && failures.get(position - 1) instanceof ProgressViolation before
        && Violations.cameFirst(violation, before)) {
      position--;
    }
    return position;
  }

  private synchronized List<Throwable> awaitForks() {
    boolean interrupted = false;
    // After a failure, nobody may be left to start a task: its executor may have rejected it.
    while (running > 0 || (pending > 0 && failures.isEmpty())) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    open = false;
    caller = null;
    return List.copyOf(failures);
  }
}
