package org.fuellock.ghost;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.fuellock.ghost.internal.Settings;
import org.fuellock.ghost.internal.order.Order;
import org.fuellock.ghost.internal.report.Dump;
import org.fuellock.ghost.internal.rules.Lifecycle;
import org.fuellock.ghost.internal.rules.Rules;
import org.fuellock.ghost.internal.rules.Waits;
import org.fuellock.ghost.internal.run.CheckedExecutor;
import org.fuellock.ghost.internal.run.Fork;
import org.fuellock.ghost.internal.run.GhostTask;
import org.fuellock.ghost.internal.run.Run;
import org.fuellock.ghost.internal.run.VerifiedRun;
import org.fuellock.ghost.internal.state.Fuel;
import org.fuellock.ghost.internal.state.GhostContext;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.ThreadState;

/**
 * The ghost commands.
 *
 * <p>With {@code -Dfuellock.ghost=true} they are <b>checked</b>: each enforces its rule and throws
 * {@link ProgressViolation} when the rule is broken. By default they are <b>erased</b>: no {@link
 * Aux} runs, no state is kept, and signals and threads are shared inert values. Only {@link #run},
 * {@link #fork}, {@link #task}, {@link #atomic} and {@link #await} have a real part that remains.
 *
 * <p>A thread inside {@link #run(Degree, Runnable)} is <b>metered</b>: it has only the permissions
 * that it was given or has made. Every other thread has unlimited permissions, and all other rules
 * hold for it. Commands behave as if under one global mutex. In both modes, a null argument throws
 * {@link NullPointerException}.
 */
public final class Ghost {
  /** Whether this JVM is in checked mode. A constant to the JIT, which drops what it guards. */
  public static final boolean ENABLED = Settings.CHECKED;

  private Ghost() {}

  // Threads

  /**
   * Runs {@code main} on this thread, unmetered, and waits for its forks. {@code main} and each
   * fork must end with no obligation left. The first failure among them is thrown, with the others
   * suppressed. An interrupt does not end the wait, and is kept.
   */
  public static void run(Runnable main) {
    Run.run(null, requireNonNull(main, "main"));
  }

  /** Like {@link #run(Runnable)}, but metered: {@code main} starts with one permission. */
  public static void run(Degree fuel, Runnable main) {
    Run.run(requireNonNull(fuel, "fuel"), requireNonNull(main, "main"));
  }

  /**
   * Like {@link #run(Runnable)}, but for tests. It also fails if any thread that {@code main}
   * started, by whatever means, had a violation, even one that was caught, or still owes something
   * at the end. What a nested {@code verify} throws is not counted against the outer one.
   *
   * <p>At the first violation or exception, it interrupts {@code main} and what that has started,
   * until they end. It then throws that failure, with a suppressed note on each thread that has not
   * stopped within two seconds. If the caller is interrupted, forks get two seconds before that
   * counts as a failure. The interrupt is kept.
   *
   * @throws IllegalStateException in erased mode, where nothing would be verified
   */
  public static void verify(Runnable main) {
    requireChecked();
    VerifiedRun.verify(null, /* quiet= */ false, requireNonNull(main, "main"));
  }

  /** Like {@link #verify(Runnable)}, but metered: {@code main} starts with one permission. */
  public static void verify(Degree fuel, Runnable main) {
    requireChecked();
    VerifiedRun.verify(
        requireNonNull(fuel, "fuel"), /* quiet= */ false, requireNonNull(main, "main"));
  }

  /**
   * {@linkplain #verify(Runnable) Verifies} code that is meant to break a rule, and returns the
   * first violation. None is printed. If something else fails first, that is thrown.
   *
   * @throws AssertionError if nothing fails
   * @throws IllegalStateException in erased mode
   */
  public static ProgressViolation assertViolation(Runnable main) {
    requireChecked();
    try {
      VerifiedRun.verify(null, /* quiet= */ true, requireNonNull(main, "main"));
    } catch (ProgressViolation expected) {
      return expected;
    }
    throw new AssertionError("Expected a ProgressViolation, but there was none.");
  }

  /**
   * Starts a thread. It gets a copy of the caller's permissions and takes over the obligations
   * named, and must end with none. What it throws goes to the enclosing {@link #run}, or without
   * one to its uncaught-exception handler.
   *
   * @throws ProgressViolation if the caller does not owe one of the signals
   */
  public static GhostThread fork(Runnable body, Signal... obligations) {
    requireNonNull(body, "body");
    List<Obligation> owed = unwrap(obligations);
    ThreadState child = ENABLED ? Lifecycle.fork(owed, null) : null;
    Thread thread = Fork.start(child, body);
    return child == null ? GhostThread.erased(thread) : GhostThread.of(child);
  }

  /**
   * Returns a {@linkplain #fork fork} for any thread or executor to run. The obligations leave the
   * caller now, and go to the first execution. The task throws what its body throws, or a violation
   * if it ends with an obligation, and reports that to the enclosing {@link #run} too. That run
   * waits for the task once it has started; and, unless the run has failed, for a task with
   * obligations to start. If a {@linkplain #checked checked executor} drops it, the run fails.
   *
   * @throws ProgressViolation if the caller does not owe one of the signals
   */
  public static Runnable task(Runnable body, Signal... obligations) {
    return GhostTask.of(requireNonNull(body, "body"), unwrap(obligations));
  }

  /**
   * Returns a view of an executor in which each task must end with no lock held and no signal owed;
   * otherwise it fails with a violation. A {@linkplain #task task} that carries obligations has
   * abandoned them while it is cancelled, rejected or dropped by a shutdown. Erased, returns the
   * executor itself.
   *
   * <p>The executor is given wrappers, which compare as their tasks do. A thread pool that orders
   * its tasks in any other way is given the tasks themselves, and those are not checked.
   */
  public static ExecutorService checked(ExecutorService executor) {
    requireNonNull(executor, "executor");
    return ENABLED ? CheckedExecutor.of(executor) : executor;
  }

  /**
   * {@link #checked(ExecutorService)} for an executor that schedules. Each execution is checked.
   */
  public static ScheduledExecutorService checked(ScheduledExecutorService executor) {
    return (ScheduledExecutorService) checked((ExecutorService) executor);
  }

  /** Returns the current ghost thread. Inside a κ that another thread runs, this is the waiter. */
  public static GhostThread current() {
    return ENABLED ? GhostThread.of(Rules.currentThread()) : GhostThread.INERT;
  }

  // Signals

  /** Makes a signal that the current thread must set. Its level is inferred from use. */
  public static Signal newSignal(String name) {
    requireNonNull(name, "name");
    return ENABLED ? Signal.of(Rules.newSignal(Rules.currentThread(), name, null)) : Signal.INERT;
  }

  /** Makes a signal that the current thread must set. */
  public static Signal newSignal(String name, Level level) {
    return newSignal(current(), name, level);
  }

  /**
   * Makes a signal that {@code owner} must set.
   *
   * @throws ProgressViolation if {@code owner} has ended
   */
  public static Signal newSignal(GhostThread owner, String name, Level level) {
    requireNonNull(owner, "owner");
    requireNonNull(name, "name");
    requireNonNull(level, "level");
    return ENABLED ? Signal.of(Rules.newSignal(owner.state, name, level)) : Signal.INERT;
  }

  /** {@link Signal#set} on behalf of {@code owner}. */
  public static void set(GhostThread owner, Signal signal) {
    requireNonNull(owner, "owner");
    requireNonNull(signal, "signal");
    if (ENABLED) {
      Rules.setSignal(owner.state, signal.obligation);
    }
  }

  // Fuel

  /**
   * Trades one permission of exactly the degree {@code from} for {@code times} of a lower degree.
   * Counts saturate at {@link Long#MAX_VALUE}.
   *
   * @throws IllegalArgumentException if {@code times} is negative
   * @throws ProgressViolation if {@code to} is not below {@code from}, or the permission is lacking
   */
  public static void lower(Degree from, long times, Degree to) {
    requireTrade(from, times, to);
    if (ENABLED && (Fuel.isInUse() || !to.isBelow(from))) {
      Rules.lower(from, times, to);
    }
  }

  /** {@link #lower(Degree, long, Degree)} on the permissions of {@code thread}. */
  public static void lower(GhostThread thread, Degree from, long times, Degree to) {
    requireNonNull(thread, "thread");
    requireTrade(from, times, to);
    if (ENABLED) {
      Rules.lower(thread.state, from, times, to);
    }
  }

  /**
   * Prepays a wait: trades one permission of exactly the degree {@code from} for the right to
   * {@linkplain #expect expect} {@code signal} any number of times at the degree {@code to}.
   *
   * @throws ProgressViolation if {@code to} is not below {@code from}, or the permission is lacking
   */
  public static void newExpectPerm(Signal signal, Degree from, Degree to) {
    newExpectPerm(current(), signal, from, to);
  }

  /** {@link #newExpectPerm(Signal, Degree, Degree)} on the permissions of {@code thread}. */
  public static void newExpectPerm(GhostThread thread, Signal signal, Degree from, Degree to) {
    requireNonNull(thread, "thread");
    requireNonNull(signal, "signal");
    requireTrade(from, 1, to);
    if (ENABLED) {
      Rules.newExpectPerm(thread.state, signal.obligation, from, to);
    }
  }

  /**
   * Justifies one turn of waiting for {@code signal}, and gains one permission at the degree of the
   * latest expect permission for it. Call it in the {@linkplain #atomic atomic block} that finds
   * the awaited thing not yet true.
   *
   * @throws ProgressViolation if the signal is set, is not below all the thread's obligations, was
   *     not prepaid, or can never be set
   */
  public static void expect(Signal signal) {
    expect(current(), signal);
  }

  /** {@link #expect(Signal)} on behalf of {@code thread}. */
  public static void expect(GhostThread thread, Signal signal) {
    requireNonNull(thread, "thread");
    requireNonNull(signal, "signal");
    if (ENABLED) {
      Rules.expect(thread.state, signal.obligation, null);
    }
  }

  /** {@link #expect(Signal)} on behalf of {@code thread}, choosing among its expect permissions. */
  public static void expect(GhostThread thread, Signal signal, Degree degree) {
    requireNonNull(thread, "thread");
    requireNonNull(signal, "signal");
    requireNonNull(degree, "degree");
    if (ENABLED) {
      Rules.expect(thread.state, signal.obligation, degree);
    }
  }

  /**
   * Pays for a function call or a turn of a loop with the lowest permission that the thread has.
   *
   * @throws ProgressViolation if it has none
   */
  public static void call() {
    if (ENABLED) {
      Rules.call();
    }
  }

  // Waiting

  /**
   * Takes one real step and, with no other ghost code in between, runs the ghost code for its
   * outcome. The step must not block.
   *
   * @return what {@code step} returned
   */
  public static boolean atomic(BooleanSupplier step, Aux ifTrue, Aux ifFalse) {
    requireNonNull(step, "step");
    requireNonNull(ifTrue, "ifTrue");
    requireNonNull(ifFalse, "ifFalse");
    return ENABLED ? Rules.atomic(step, ifTrue, ifFalse) : step.getAsBoolean();
  }

  /**
   * Returns the usual η: it expects whichever signal {@code current} supplies, and prepays each new
   * one by trading a {@link Degree#ROUND} for an expect permission at {@link Degree#SPIN}.
   */
  public static Aux expecting(Supplier<Signal> current) {
    requireNonNull(current, "current");
    return ENABLED
        ? Rules.expecting(
            () -> requireNonNull(current.get(), "the supplier gave no signal to expect").obligation)
        : Aux.NONE;
  }

  /**
   * Makes any blocking call that has a timed form a checked wait, as in {@code Ghost.await(done, n
   * -> latch.await(n, NANOSECONDS))}. It returns when an attempt succeeds, however long that takes,
   * and expects {@code signal} between attempts. A metered thread with no expect permission for the
   * signal buys one with its lowest permission above {@link Degree#SPIN}.
   *
   * <p>Once the signal is set, failed attempts are a violation, but not for 250 ms, and not while
   * the thread of the task that set it, or one whose own wait for it succeeded, is still at work.
   * The former may be about to complete a future, and the latter to give a permit back.
   *
   * <p>Checked, each attempt is short. That hides a lost {@code notify}, since the attempt tests
   * again, and lets others pass a waiter that would have kept its place in a queue.
   *
   * @throws InterruptedException if the thread is interrupted
   * @throws ProgressViolation as {@link #expect} does
   */
  public static void await(Signal signal, TimedWait wait) throws InterruptedException {
    requireNonNull(signal, "signal");
    requireNonNull(wait, "wait");
    if (ENABLED) {
      Waits.await(signal.obligation, wait);
      return;
    }
    while (!wait.attempt(Long.MAX_VALUE)) {
      if (Thread.interrupted()) {
        throw new InterruptedException(); // The attempt may be a poll, which ignores interrupts.
      }
      Thread.yield();
    }
  }

  // For authors of locks; see also Resource

  /**
   * Pays for one turn of a wait loop with a client's η: runs it, and burns the permission that it
   * produced.
   *
   * @throws ProgressViolation if the thread is metered and {@code eta} produced none
   */
  public static void payWith(Aux eta) {
    requireNonNull(eta, "eta");
    if (ENABLED) {
      Rules.payWith(eta);
    }
  }

  /**
   * Returns ghost code that runs {@code aux} as the current ghost thread and with the current
   * meaning of degrees, wherever it is run. A releaser runs a waiter's κ through this.
   */
  public static Aux bind(Aux aux) {
    requireNonNull(aux, "aux");
    return ENABLED ? Rules.bind(aux) : Aux.NONE;
  }

  /**
   * Calls a lock that is a part of another. Within {@code operation}, {@link Degree#OPERATION}
   * means the caller's {@code OPERATION.sub(1)} and {@link Degree#ROUND} means the caller's {@code
   * OPERATION.sub(0)}. So the caller can pay for several of the part's operations with one of its
   * own, and can trade each round that the part pays for many. This is the paper's embedding.
   * {@linkplain #bind Bind} the ghost code that is passed in.
   *
   * @return what {@code operation} returned
   */
  public static boolean asPart(BooleanSupplier operation) {
    requireNonNull(operation, "operation");
    return ENABLED
        ? GhostContext.current().asPart(Degree::embedded, operation)
        : operation.getAsBoolean();
  }

  /**
   * Returns how long a thread that has waited for {@code waitedNanos} may sleep before the next
   * turn of its wait loop, if a hang is to be noticed promptly. Erased, {@link Long#MAX_VALUE}.
   *
   * @throws ProgressViolation inside an atomic block, where sleeping would stop all ghost code
   */
  public static long sliceNanos(long waitedNanos) {
    return ENABLED ? Waits.sliceNanos(waitedNanos) : Long.MAX_VALUE;
  }

  // Inspection

  /** Prints to standard error who owes and awaits what right now, and returns the same text. */
  public static String dump() {
    String text = ENABLED ? Waits.dump() : "Nothing is tracked: run with -Dfuellock.ghost=true.\n";
    System.err.print(text);
    return text;
  }

  /**
   * Returns the order inferred so far in Graphviz's DOT language. An arrow from A to B means that a
   * thread held or owed A when it asked for B. Erased, the graph is empty.
   */
  public static String orderAsDot() {
    return "digraph order {\n" + (ENABLED ? Dump.dotStatements(Order.edges()) : "") + "}\n";
  }

  /** Erased, only the length of the result means anything. */
  private static List<Obligation> unwrap(Signal[] signals) {
    return Arrays.stream(requireNonNull(signals, "obligations"))
        .map(signal -> requireNonNull(signal, "an obligation is null").obligation)
        .toList();
  }

  private static void requireTrade(Degree from, long times, Degree to) {
    requireNonNull(from, "from");
    requireNonNull(to, "to");
    if (times < 0) {
      throw new IllegalArgumentException("times is negative: " + times);
    }
  }

  private static void requireChecked() {
    if (!ENABLED) {
      throw new IllegalStateException(
          """
          This JVM is in erased mode, so nothing would be checked. Turn checking on:
            Maven Surefire:  <argLine>-Dfuellock.ghost=true</argLine>
            Gradle:          tasks.test { systemProperty("fuellock.ghost", "true") }
            java:            -Dfuellock.ghost=true\
          """);
    }
  }
}
