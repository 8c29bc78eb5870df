package org.fuellock.ghost;

import java.util.concurrent.atomic.AtomicLong;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.report.Site;

/**
 * The program hangs, or could. The first line of the message says what is wrong; the rest names the
 * threads, locks and signals involved, and what to do. Thrown in checked mode only, and printed to
 * standard error when it is, since it may land where nobody looks.
 */
public final class ProgressViolation extends AssertionError {
  private static final long serialVersionUID = 1L;
  private static final AtomicLong SERIALS = new AtomicLong();

  /** The ways of getting stuck. */
  public enum Kind {
    /** Threads wait for each other in a cycle, or one waits for itself. */
    DEADLOCK,
    /** A thread waits for something that is not below all that it holds or owes. */
    LEVEL_ORDER,
    /**
     * A thread waits for a lock or signal whose owner has failed, ended or been dropped; or, under
     * the agent, for an object that nobody else can reach.
     */
    ABANDONED,
    /** A thread or task ended while it held a lock or owed a signal. */
    UNMET_OBLIGATION,
    /** A thread unlocked, set or handed on what is another thread's. */
    NOT_OWNER,
    /** A signal that is already set was expected, set or handed on. */
    SIGNAL_ALREADY_SET,
    /** A metered thread lacks the call permission that a step takes. */
    OUT_OF_FUEL,
    /** A metered thread expected a signal without having paid for the permission. */
    NO_EXPECT_PERMISSION,
    /** An η returned without producing fuel. */
    NO_FUEL_FROM_ETA,
    /** A permission was to be traded for one that is not of a lower degree. */
    DEGREE_ORDER,
    /** A command was addressed to a thread that has ended. */
    THREAD_ENDED,
    /** Ghost code forked, locked or waited. */
    BLOCKING_IN_GHOST_CODE,
    /** No thread of the program can ever run again. Only the agent finds this. */
    STANDSTILL
  }

  /** Which rule was broken. */
  private final Kind kind;

  /** Orders the violations of one JVM by when they were found. */
  final transient long serial = SERIALS.incrementAndGet();

  ProgressViolation(Report report) {
    super(report.text(), report.cause());
    this.kind = report.kind();
    setStackTrace(Site.fromLibraryEntry(getStackTrace()));
  }

  /** Returns which rule was broken. */
  public Kind kind() {
    return kind;
  }
}
