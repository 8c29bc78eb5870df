package org.fuellock.ghost.internal.report;

import java.util.List;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Findings.Fate;
import org.fuellock.ghost.internal.report.Findings.OpenObligation;
import org.fuellock.ghost.internal.report.Findings.ThreadSummary;

/**
 * The reports about obligations that are abandoned, unmet or another thread's. An {@code act} is a
 * thread and a verb: thread "a" sets.
 */
public final class Reports {
  private Reports() {}

  public static Report abandoned(String waiter, OpenObligation obligation, ThreadSummary owner) {
    boolean alive = owner.fate() == Fate.ALIVE;
    Throwable cause = alive ? obligation.misrouted() : owner.failure();
    boolean leak = cause instanceof ProgressViolation v && v.kind() == Kind.UNMET_OBLIGATION;
    String undone = obligation.label().isLock() ? " without unlocking it" : " without setting it";
    String fate =
        switch (owner.fate()) {
          case ALIVE -> " still has it: another thread was refused the unlock";
          case FINISHED -> (leak ? " ended" : " failed") + undone;
          default -> " " + howItEnded(owner.fate()) + (owner.fate().neverStarted() ? "" : undone);
        };
    ReportText text =
        CommonWording.abandoned(waiter, obligation.label().toString(), owner.name() + fate);
    text.paragraph(owner.name()).obligation(obligation);
    if (cause != null && !leak) {
      String said = cause instanceof ProgressViolation ? "" + cause.getMessage() : cause.toString();
      text.paragraph("The cause: " + said.lines().findFirst().orElse(""));
    }
    return text.remedy(Kind.ABANDONED, howToMeet(obligation, owner.fate()), cause);
  }

  /** The thread has at least one obligation. */
  public static Report unmet(ThreadSummary thread) {
    boolean alive = thread.fate() == Fate.ALIVE;
    String when = alive ? "outlives the test and" : howItEnded(thread.fate()) + " while it";
    String remedy =
        alive
            ? "before the test ends, let it finish, or stop it and wait for it."
            : howToMeet(thread.obligations().get(0), thread.fate());
    List<OpenObligation> left = thread.obligations();
    String others = left.size() > 1 ? " and " + (left.size() - 1) + " more." : ".";
    return new ReportText(
            thread.name() + " " + when + " still " + ReportText.has(left.get(0)) + others)
        .paragraph(thread.name())
        .obligations(left)
        .remedy(Kind.UNMET_OBLIGATION, remedy);
  }

  private static String howItEnded(Fate fate) {
    return switch (fate) {
      case DIED -> "died";
      case CANCELLED -> "was cancelled";
      case REJECTED -> "was rejected by its executor";
      case DROPPED -> "was dropped when its executor shut down";
      default -> "ended";
    };
  }

  private static String howToMeet(OpenObligation obligation, Fate fate) {
    if (fate.neverStarted()) {
      return "a task that carries obligations has to run. Submit it before the shutdown and let it"
          + " finish, or run it yourself when it is rejected. To call its work off, let it run,"
          + " see a flag and release its waiters.";
    }
    if (obligation.misrouted() != null) {
      return "mend the cause first.";
    }
    return obligation.label().isLock()
        ? CommonWording.UNLOCK_IN_FINALLY
        : "on every path, failures included, let the waiters go and then call set() on the signal"
            + " (use a finally block), or hand the signal on with Ghost.fork or Ghost.task.";
  }

  public static Report unlocksForAnother(
      String thread, OpenObligation hold, String owner, boolean reentrant) {
    String remedy =
        "unlock on the thread that locked, or "
            + (reentrant ? "change to a TicketLock or CohortLock and " : "")
            + "have that thread hand the lock over: executor.execute(Ghost.task(work,"
            + " lock.obligation())), where work ends with lock.unlock().";
    return belongsTo(thread + " unlocks", hold, owner).remedy(Kind.NOT_OWNER, remedy);
  }

  public static Report notOwner(String act, OpenObligation obligation, String owner) {
    String remedy =
        "have the owner hand it over, with Ghost.fork(work, signal) or Ghost.task(work, signal).";
    return belongsTo(act, obligation, owner).remedy(Kind.NOT_OWNER, remedy);
  }

  private static ReportText belongsTo(String act, OpenObligation obligation, String owner) {
    return new ReportText(act + " " + obligation.label() + ", which belongs to " + owner + ".")
        .paragraph(owner)
        .obligation(obligation);
  }

  public static Report waitsForItself(String thread, OpenObligation obligation) {
    boolean lock = obligation.label().isLock();
    String what = lock ? ", which it already holds" : ", which only it can set";
    String remedy =
        lock
            ? "this lock is not reentrant. Unlock it first, or use ReentrantCohortLock."
            : "set the signal first, or hand it to the thread that does the work, with"
                + " Ghost.fork(work, signal) or Ghost.task(work, signal).";
    ReportText text = CommonWording.deadlock(thread, "waits for " + obligation.label() + what);
    return text.paragraph(thread).obligation(obligation).remedy(Kind.DEADLOCK, remedy);
  }

  public static Report threadEnded(ThreadSummary target) {
    String remedy = "keep that thread waiting until it has been given all that it is to do.";
    return new ReportText("A ghost command names " + target.name() + ", which has ended.")
        .remedy(Kind.THREAD_ENDED, remedy, target.failure());
  }

  public static Report blockingInGhostCode(String act) {
    String remedy =
        "an eta, a kappa or an atomic block is one instant, and is erased in production."
            + " Move this call outside it.";
    return new ReportText(act + " inside ghost code.").remedy(Kind.BLOCKING_IN_GHOST_CODE, remedy);
  }
}
