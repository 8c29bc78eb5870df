package org.fuellock.ghost;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** How ghost threads begin and end: the paper's {@code Fork} and {@code Finish}. */
final class Lifecycle {
  private Lifecycle() {}

  /** Returns {@code main; Finish}, for the current thread to run. */
  static Runnable main(@Nullable Degree fuel, @Nullable Audit audit, Runnable main) {
    Carrier carrier = Carrier.current();
    Waits.requireOutsideAtomic(carrier, "starts a run");
    Fuel stock = fuel == null ? null : Fuel.of(fuel);
    return as(new ThreadState(stock, audit == null ? carrier.thread.audit : audit, null), main);
  }

  static GhostThread fork(List<Signal> obligations) {
    return spawn(obligations, null);
  }

  static void assign(GhostThread fork, Thread javaThread) {
    ThreadState thread = (ThreadState) fork;
    thread.javaThread = javaThread;
    thread.ownsJavaThread = true;
  }

  static void neverStarted(GhostThread fork, Throwable why) {
    ((ThreadState) fork).end(why);
  }

  /** Each execution of the result is a ghost thread of its own; the first has the obligations. */
  static Runnable task(Runnable body, List<Signal> obligations) {
    Site origin = Site.here();
    ThreadState first = spawn(obligations, origin);
    Fuel stock = first.copyOfFuel();
    Audit audit = first.audit;

    AtomicReference<@Nullable ThreadState> unstarted = new AtomicReference<>(first);
    return () -> {
      ThreadState thread = unstarted.getAndSet(null);
      if (thread == null) {
        thread = new ThreadState(stock == null ? null : stock.copy(), audit, origin);
      }
      execute(thread, body);
    };
  }

  static Runnable as(GhostThread thread, Runnable body) {
    return () -> execute((ThreadState) thread, body);
  }

  /** {@code Fork}: copies the permissions and moves the obligations, all of them or none. */
  private static ThreadState spawn(List<Signal> signals, @Nullable Site taskOrigin) {
    Carrier carrier = Carrier.current();
    carrier.requireOutsideAux("forks");
    ThreadState parent = carrier.thread;
    synchronized (Rules.MUTEX) {
      Set<Obligation> obligations = new LinkedHashSet<>();
      for (Signal signal : signals) {
        obligations.add(Rules.owedBy(parent, signal, "hands on"));
      }
      ThreadState child = new ThreadState(parent.copyOfFuel(), parent.audit, taskOrigin);
      for (Obligation obligation : obligations) {
        obligation.moveTo(child);
      }
      return child;
    }
  }

  private static void execute(ThreadState thread, Runnable body) {
    Carrier carrier = Carrier.current();
    ThreadState beneath = carrier.thread;
    int partDepth = carrier.partDepth;
    Audit inherited = Audit.passOn(thread.audit);
    thread.javaThread = Thread.currentThread();
    thread.carrier = carrier;
    thread.beneath = beneath;
    thread.run = Run.current();
    carrier.thread = thread;
    carrier.partDepth = 0;
    try {
      try {
        body.run();
      } catch (Throwable t) {
        fail(thread, t);
        throw t;
      }
      finish(thread);
    } finally {
      carrier.thread = beneath;
      carrier.partDepth = partDepth;
      Audit.passOn(inherited);
    }
  }

  /** {@code Finish}: no obligation is left. */
  private static void finish(ThreadState thread) {
    synchronized (Rules.MUTEX) {
      if (thread.obligations().isEmpty()) {
        thread.end(null);
        return;
      }
      ProgressViolation unmet = Reports.unmetObligations(thread);
      announce(thread, unmet);
      throw unmet;
    }
  }

  private static void fail(ThreadState thread, Throwable failure) {
    synchronized (Rules.MUTEX) {
      announce(thread, failure);
      if (!thread.obligations().isEmpty()) {
        failure.addSuppressed(Reports.unmetObligations(thread));
      }
    }
  }

  /** The run hears of a failure before any waiter does, so it comes before those it causes. */
  private static void announce(ThreadState thread, Throwable failure) {
    Run run = thread.run;
    if (run != null) {
      run.fail(failure);
    }
    thread.end(failure);
  }
}
