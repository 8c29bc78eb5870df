package org.fuellock.ghost.internal.report;

import java.util.List;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Findings.Debt;
import org.fuellock.ghost.internal.report.Findings.Debtor;
import org.fuellock.ghost.internal.report.Findings.Fate;

/** The reports about who owes what. An {@code act} is a thread and a verb: thread "a" sets. */
public final class Reports {
  private Reports() {}

  public static Report abandoned(String waiter, Debt debt, Debtor owner) {
    boolean alive = owner.fate() == Fate.ALIVE;
    Throwable cause = alive ? debt.misrouted() : owner.failure();
    boolean leak = cause instanceof ProgressViolation v && v.kind() == Kind.UNMET_OBLIGATION;
    String fate =
        alive
            ? " still has it: another thread was refused the unlock."
            : (owner.fate() == Fate.DIED ? " died" : leak ? " ended" : " failed")
                + (debt.label().isLock() ? " without unlocking it." : " without setting it.");
    Text text =
        new Text(waiter + " would wait for ever for " + debt.label() + ": " + owner.name() + fate);
    text.paragraph(owner.name()).debt(debt);
    if (cause != null && !leak) {
      String said = cause instanceof ProgressViolation ? "" + cause.getMessage() : cause.toString();
      text.paragraph("The cause: " + said.lines().findFirst().orElse(""));
    }
    return text.remedy(Kind.ABANDONED, howToMeet(debt), cause);
  }

  /** The thread has at least one debt. */
  public static Report unmet(Debtor thread, String when) {
    List<Debt> left = thread.debts();
    String others = left.size() > 1 ? " and " + (left.size() - 1) + " more." : ".";
    return new Text(thread.name() + " " + when + " still " + Text.has(left.get(0)) + others)
        .paragraph(thread.name())
        .debts(left)
        .remedy(Kind.UNMET_OBLIGATION, howToMeet(left.get(0)));
  }

  private static String howToMeet(Debt debt) {
    if (debt.misrouted() != null) {
      return "mend the cause first.";
    }
    return debt.label().isLock()
        ? "match every lock() with an unlock() in a finally block, on every path."
        : "on every path, failures included, let the waiters go and then call set() on the signal"
            + " (use a finally block), or hand the signal on with Ghost.fork or Ghost.task.";
  }

  public static Report unlocksForAnother(
      String thread, Debt hold, String owner, boolean reentrant) {
    String remedy =
        "unlock on the thread that locked, or "
            + (reentrant ? "change to a TicketLock or CohortLock and " : "")
            + "have that thread hand the lock over: executor.execute(Ghost.task(work,"
            + " lock.obligation())), where work ends with lock.unlock().";
    return belongsTo(thread + " unlocks", hold, owner).remedy(Kind.NOT_OWNER, remedy);
  }

  public static Report notOwner(String act, Debt debt, String owner) {
    String remedy =
        "have the owner hand it over, with Ghost.fork(work, signal) or Ghost.task(work, signal).";
    return belongsTo(act, debt, owner).remedy(Kind.NOT_OWNER, remedy);
  }

  private static Text belongsTo(String act, Debt debt, String owner) {
    return new Text(act + " " + debt.label() + ", which belongs to " + owner + ".")
        .paragraph(owner)
        .debt(debt);
  }

  public static Report waitsForItself(String thread, Debt debt) {
    boolean lock = debt.label().isLock();
    String what = lock ? ", which it already holds." : ", which only it can set.";
    String remedy =
        lock
            ? "this lock is not reentrant. Unlock it first, or use ReentrantCohortLock."
            : "set the signal first, or hand it to the thread that does the work, with"
                + " Ghost.fork(work, signal) or Ghost.task(work, signal).";
    Text text = new Text("Deadlock: " + thread + " waits for " + debt.label() + what);
    return text.paragraph(thread).debt(debt).remedy(Kind.DEADLOCK, remedy);
  }

  public static Report waitsForSetSignal(String thread, Debt signal) {
    return alreadySet(
        thread
            + " still waits, though "
            + signal.label()
            + " is set: nobody owes it anything more.",
        signal,
        "the owner must first make the awaited thing true, and then set the signal. In a loop of"
            + " your own, test the condition and expect the signal in one Ghost.atomic block.");
  }

  public static Report alreadySet(String act, Debt signal) {
    String remedy = "a signal is good for one use. Make a new one for each thing that is owed.";
    return alreadySet(act + " " + signal.label() + ", which is already set.", signal, remedy);
  }

  private static Report alreadySet(String headline, Debt signal, String remedy) {
    Text text = new Text(headline).paragraph("The signal was made").at(signal.site());
    return text.remedy(Kind.SIGNAL_ALREADY_SET, remedy);
  }

  public static Report threadEnded(Debtor target) {
    String remedy = "keep that thread waiting until it has been given all that it is to do.";
    return new Text("A ghost command names " + target.name() + ", which has ended.")
        .remedy(Kind.THREAD_ENDED, remedy, target.failure());
  }

  public static Report blockingInGhostCode(String act) {
    String remedy =
        "an eta, a kappa or an atomic block is one instant, and is erased in production."
            + " Move this call outside it.";
    return new Text(act + " inside ghost code.").remedy(Kind.BLOCKING_IN_GHOST_CODE, remedy);
  }
}
