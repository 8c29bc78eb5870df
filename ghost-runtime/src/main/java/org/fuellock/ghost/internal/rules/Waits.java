package org.fuellock.ghost.internal.rules;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.fuellock.ghost.internal.rules.Violations.raise;

import java.util.List;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.TimedWait;
import org.fuellock.ghost.internal.report.Dump;
import org.fuellock.ghost.internal.report.Findings.Fate;
import org.fuellock.ghost.internal.report.Findings.OpenObligation;
import org.fuellock.ghost.internal.report.Findings.ThreadSummary;
import org.fuellock.ghost.internal.report.OrderReports;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.report.ReportText;
import org.fuellock.ghost.internal.report.Reports;
import org.fuellock.ghost.internal.report.SetSignalReports;
import org.fuellock.ghost.internal.report.Site;
import org.fuellock.ghost.internal.rules.LevelCheck.Horizon;
import org.fuellock.ghost.internal.state.Fuel;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.Takers;
import org.fuellock.ghost.internal.state.ThreadState;
import org.fuellock.ghost.internal.waits.ObservedWait;
import org.fuellock.ghost.internal.waits.WaitCycle;
import org.jspecify.annotations.Nullable;

/**
 * The paper's {@code Expect}, for waits that block. No thread watches the others: each waiter
 * sleeps in slices, and between them checks the thread that it waits for. Time decides only when it
 * checks, never what it finds, except that {@link Takers} puts one violation off.
 */
public final class Waits {
  private static final long MIN_METERED_SLICE_NANOS = MICROSECONDS.toNanos(20);
  private static final long MIN_SLICE_NANOS = MILLISECONDS.toNanos(2);
  private static final long MAX_SLICE_NANOS = MILLISECONDS.toNanos(350);
  private static final long CONFIRMING_SLICE_NANOS = MILLISECONDS.toNanos(10);
  private static final long UNOWED_SLICE_NANOS = MILLISECONDS.toNanos(50);

  /** How long a wait for a set signal goes on before it is worth a word. It fails nothing. */
  private static final long NOTE_NANOS = MILLISECONDS.toNanos(10_000);

  private static volatile long lastViolationNanos = System.nanoTime() - MAX_SLICE_NANOS;

  private Waits() {}

  /** The premises of {@code Expect} other than its permission. The caller holds the mutex. */
  static void turn(ThreadState thread, Obligation signal, Horizon horizon) {
    if (signal.isSet()) {
      boolean onCondition = thread.waiting.isOnCondition();
      refuse(thread, SetSignalReports.expected(thread.toString(), signal.finding(), onCondition));
      return;
    }
    requireNotOwn(thread, signal);
    thread.waiting.expect(signal);
    watch(thread);
    requireNotAbandoned(thread, signal);
    if (!LevelCheck.isKnownToHold(thread, signal.place)) {
      LevelCheck.require(thread, signal.place, Site.here(), horizon, null);
    }
  }

  /** Throws if the thread's present wait is certain never to end. The caller holds the mutex. */
  static void watch(ThreadState thread) {
    if (thread.waiting.isReported()) {
      return;
    }
    requireNotAbandoned(thread, thread.waiting.awaitedHold());
    WaitCycle cycle = thread.waiting.examine();
    if (cycle != null) {
      refuse(thread, deadlock(cycle));
      cycle.waits().forEach(wait -> wait.waiter().markReported());
    }
  }

  static Report deadlock(WaitCycle cycle) {
    return OrderReports.deadlock(cycle.waits().stream().map(ObservedWait::finding).toList());
  }

  /** Ends the thread's wait with a violation. If that is only printed, it is printed once. */
  private static void refuse(ThreadState thread, Report report) {
    if (!thread.waiting.isReported()) {
      Violations.throwOrPrint(report);
      thread.waiting.markReported();
    }
  }

  static void requireNotOwn(ThreadState thread, @Nullable Obligation signal) {
    if (signal != null && signal.owner() == thread) {
      refuse(thread, Reports.waitsForItself(thread.toString(), signal.finding()));
    }
  }

  static void requireNotAbandoned(ThreadState thread, @Nullable Obligation signal) {
    if (signal != null && signal.isAbandoned()) {
      OpenObligation obligation = signal.finding();
      ThreadSummary owner = requireNonNull(signal.owner()).finding();
      // A dropped task may have been started after all, just now.
      if (owner.fate() != Fate.ALIVE || obligation.misrouted() != null) {
        refuse(thread, Reports.abandoned(thread.toString(), obligation, owner));
      }
    }
  }

  public static void await(Obligation signal, TimedWait wait) throws InterruptedException {
    ThreadState thread = outsideAtomic("waits");
    Horizon horizon;
    synchronized (Rules.MUTEX) {
      horizon = new Horizon(thread.owed.nextSerial(), thread.held.nextSerial());
      signal.takers().enter(thread);
    }
    boolean won = false;
    try {
      if (!awaitWhileOwed(thread, signal, horizon, wait)) {
        awaitAfterSet(thread, signal, wait);
      }
      won = true;
    } finally {
      synchronized (Rules.MUTEX) {
        thread.waiting.stopExpecting();
        signal.takers().leave(thread, won);
      }
    }
  }

  /** Returns true when an attempt succeeds, and false when one fails and the signal is set. */
  private static boolean awaitWhileOwed(
      ThreadState thread, Obligation signal, Horizon horizon, TimedWait wait)
      throws InterruptedException {
    long start = System.nanoTime();
    long nanos = 0;
    boolean wasAbandoned = false;
    while (!wait.attempt(nanos)) {
      synchronized (Rules.MUTEX) {
        if (signal.isSet()) {
          return false;
        }
        if (!wasAbandoned && signal.isAbandoned()) {
          // The owner may have done its part just after the attempt gave up.
          wasAbandoned = true;
          nanos = 0;
          continue;
        }
        turn(thread, signal, horizon);
        prepay(thread, signal);
      }
      if (nanos > 0) {
        // Only a timed attempt shows the agent whether a monitor is given up for the wait.
        OrderExport.asks(signal.place);
      }
      betweenAttempts();
      nanos = sliceNanos(thread, System.nanoTime() - start);
    }
    return true;
  }

  /** Nobody owes the waiter anything now. It goes on for as long as {@link Takers} sees hope. */
  private static void awaitAfterSet(ThreadState thread, Obligation signal, TimedWait wait)
      throws InterruptedException {
    long start = System.nanoTime();
    boolean noted = false;
    while (!wait.attempt(
        Math.min(sliceNanos(thread, System.nanoTime() - start), UNOWED_SLICE_NANOS))) {
      synchronized (Rules.MUTEX) {
        Takers takers = signal.takers();
        if (takers.failIsFinal(thread)) {
          refuse(
              thread,
              SetSignalReports.awaited(thread.toString(), signal.finding(), takers.finding()));
        }
        if (!noted && System.nanoTime() - start > NOTE_NANOS) {
          noted = true;
          List<String> helpers = takers.helpers(thread).stream().map(ReportText::nameOf).toList();
          String note = SetSignalReports.slow(thread.toString(), signal.place.label, helpers);
          Throwable where = new Throwable(note);
          where.setStackTrace(Site.fromLibraryEntry(where.getStackTrace()));
          Violations.print(thread, "a stall warning, which fails nothing.", where);
        }
      }
      betweenAttempts();
    }
  }

  /** Each turn would gain a permission and burn it, so only the expect permission is real cost. */
  private static void prepay(ThreadState thread, Obligation signal) {
    Fuel fuel = thread.fuel;
    if (fuel != null && fuel.prepaid(signal, null) == null) {
      if (!fuel.takeLowestAbove(Degree.SPIN)) {
        throw Rules.outOfFuel(thread, Degree.ROUND, signal);
      }
      fuel.allowExpect(signal, Degree.SPIN);
    }
  }

  /**
   * A join has no level. Giving it one would make every lock that a fork takes an edge in the
   * order, and would forbid joining, with a lock held, a thread that has long finished with it.
   */
  public static void join(ThreadState target) throws InterruptedException {
    ThreadState thread = outsideAtomic("joins a thread");
    long start = System.nanoTime();
    thread.waiting.join(target);
    try {
      while (!target.hasEnded()) {
        synchronized (Rules.MUTEX) {
          watch(thread);
        }
        long nanos = sliceNanos(thread, System.nanoTime() - start);
        Thread javaThread = target.javaThread();
        if (javaThread != null && javaThread.isAlive()) {
          NANOSECONDS.timedJoin(javaThread, nanos);
        } else {
          betweenAttempts();
        }
      }
      Thread javaThread = target.javaThread();
      if (javaThread != null && target.ownsJavaThread()) {
        javaThread.join();
      }
    } finally {
      thread.waiting.join(null);
    }
  }

  public static long sliceNanos(long waitedNanos) {
    return sliceNanos(outsideAtomic("waits"), waitedNanos);
  }

  /**
   * Slices grow while nothing happens. They stay short after a violation, which may strand a whole
   * chain of waiters one by one; while a cycle awaits confirmation; and while a metered thread is
   * spending, so that a livelock runs dry quickly.
   */
  private static long sliceNanos(ThreadState thread, long waitedNanos) {
    long most = thread.waiting.hasUnconfirmedCycle() ? CONFIRMING_SLICE_NANOS : MAX_SLICE_NANOS;
    long quietNanos = Math.min(waitedNanos, System.nanoTime() - lastViolationNanos);
    long slice = Math.max(MIN_SLICE_NANOS, Math.min(2 * Math.min(quietNanos, most), most));
    Fuel fuel = thread.fuel;
    return fuel == null
        ? slice
        : Math.min(slice, Math.max(MIN_METERED_SLICE_NANOS, fuel.nanosSincePrepaying() / 2));
  }

  static void noteViolation() {
    lastViolationNanos = System.nanoTime();
  }

  /** Returns the current thread, which is about to block. */
  static ThreadState outsideAtomic(String action) {
    ThreadState thread = Rules.currentThread();
    if (Thread.holdsLock(Rules.MUTEX)) {
      throw raise(Reports.blockingInGhostCode(thread + " " + action));
    }
    return thread;
  }

  /** An attempt may ignore its timeout and interrupts, as a poll of a flag does. */
  private static void betweenAttempts() throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
    Thread.yield();
  }

  /** Returns who owes and awaits what right now. */
  public static String dump() {
    Dump dump = new Dump();
    synchronized (Rules.MUTEX) {
      for (ThreadState thread : ThreadState.all()) {
        ObservedWait wait = thread.waiting.look(thread.waiting);
        dump.add(thread.finding(), wait == null ? null : wait.finding());
      }
    }
    return dump.toString();
  }
}
