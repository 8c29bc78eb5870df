package org.fuellock.ghost.internal.run;

import static java.util.Objects.requireNonNullElseGet;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.Settings;
import org.fuellock.ghost.internal.rules.Lifecycle;
import org.fuellock.ghost.internal.rules.Rules;
import org.fuellock.ghost.internal.rules.Violations;
import org.fuellock.ghost.internal.state.Scope;
import org.fuellock.ghost.internal.state.ThreadState;
import org.jspecify.annotations.Nullable;

/**
 * The part of {@code Ghost.run} that is not erased: it counts forks and collects their failures.
 */
public final class Run implements Scope {
  /** How often a checked run looks whether its tasks have been dropped. */
  private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private static final ThreadLocal<@Nullable Run> CURRENT = new ThreadLocal<>();

  private final List<Throwable> failures = new ArrayList<>();
  private final Consumer<Throwable> onFailure;

  /** Tasks that carry obligations and have not started. */
  private final Set<GhostTask> pending = new HashSet<>();

  private volatile @Nullable ThreadState caller;
  private boolean open;
  private int running;

  private Run(@Nullable ThreadState caller, boolean open, Consumer<Throwable> onFailure) {
    this.caller = caller;
    this.open = open;
    this.onFailure = onFailure;
  }

  public static void run(@Nullable Degree fuel, Runnable main) {
    Run run = start(Settings.CHECKED ? Lifecycle.main(fuel, null) : null, main, failure -> {});
    boolean interrupted = false;
    for (boolean ended = false; !ended; ) {
      try {
        ended = run.awaitForks(Settings.CHECKED ? LOOK_NANOS : Long.MAX_VALUE);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    throwFirst(run.close());
  }

  /** Runs {@code main} in a new run, whose forks the caller must then wait for. */
  static Run start(@Nullable ThreadState thread, Runnable main, Consumer<Throwable> onFailure) {
    Run run = new Run(Settings.CHECKED ? Rules.currentThread() : null, /* open= */ true, onFailure);
    run.enter(null);
    run.execute(thread, main, /* rethrow= */ false);
    return run;
  }

  static Run current() {
    return requireNonNullElseGet(CURRENT.get(), Run::none);
  }

  /** Stands in outside any run. Like one that has returned, it takes no failure. */
  static Run none() {
    return new Run(null, /* open= */ false, failure -> {});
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

  synchronized void expect(GhostTask task) {
    if (open) {
      pending.add(task);
    }
  }

  synchronized void enter(@Nullable GhostTask task) {
    running++;
    pending.remove(task);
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
      onFailure.accept(failure);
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

  /** Waits a while for the forks and tasks, and returns whether they have all ended. */
  boolean awaitForks(long nanos) throws InterruptedException {
    List<GhostTask> unstarted;
    synchronized (this) {
      if (!hasEnded()) {
        TimeUnit.NANOSECONDS.timedWait(this, nanos);
      }
      if (hasEnded()) {
        close();
        return true;
      }
      // While any of its threads runs, that may yet submit a dropped task again.
      unstarted = running > 0 ? List.of() : List.copyOf(pending);
    }
    for (GhostTask task : unstarted) {
      ThreadState heir = task.unstarted();
      ProgressViolation unmet = heir == null ? null : Lifecycle.dropped(heir);
      if (unmet != null) {
        fail(unmet);
      }
    }
    return false;
  }

  /** After a failure, nobody may be left to start a task: its executor may have rejected it. */
  private boolean hasEnded() {
    return running == 0 && (pending.isEmpty() || !failures.isEmpty());
  }

  /** Returns all the failures, earliest first. It takes no more. */
  synchronized List<Throwable> close() {
    open = false;
    caller = null;
    pending.clear();
    return List.copyOf(failures);
  }
}
