package org.fuellock.ghost.internal.report;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.OpenObligation;
import org.fuellock.ghost.internal.report.Findings.Taken;

/** The reports about a signal that is already set. Each way of getting there has its own cure. */
public final class SetSignalReports {
  private static final int MAX_NAMES = 8;

  private SetSignalReports() {}

  /** For {@code Ghost.await}. */
  public static Report awaited(String thread, OpenObligation signal, Taken taken) {
    if (taken.times() == 0) {
      return report(
          stillWaits(thread, signal.label()) + ", and no wait for it has succeeded.",
          signal,
          "if the owner can set the signal without making the awaited thing true, mend that path:"
              + " first make it true, then set the signal. If it was true, it has been lost since:"
              + " look for code outside Ghost.await that takes the item or the permit or resets the"
              + " flag, and for a wake-up that was sent before the wait began.");
    }
    String others = taken.by().isEmpty() ? "threads that have ended" : names(taken.by());
    return report(
        stillWaits(thread, signal.label())
            + ": nothing was left for it by "
            + others
            + ", which got through first.",
        signal,
        "if it is a permit, it has leaked: release it in a finally block, on every path. If it is an"
            + " item or a wake-up, another waiter got this one's: provide one for each waiter, and"
            + " set the signal after the last.");
  }

  /** For a wait that is long, but that may yet end. */
  public static String slow(String thread, Label signal, List<String> helpers) {
    String who = helpers.isEmpty() ? "another waiter" : names(helpers);
    return stillWaits(thread, signal) + ". Only " + who + " could still let it through.";
  }

  /** For an {@code Expect}. */
  public static Report expected(String thread, OpenObligation signal, boolean onCondition) {
    String remedy =
        onCondition
            ? "the wake-up was lost, or went to another thread. Have the owner call signalAll()"
                + " before it sets the signal, since signal() wakes only one. Test the state before"
                + " each await(). If another thread can use the state up first, set the signal only"
                + " when there is enough for all, or supply a new one."
            : "test the condition and expect the signal in one Ghost.atomic block. The owner must"
                + " make the condition true no later than it sets the signal, and whoever makes it"
                + " false again must make a new signal for the waiters to expect.";
    String why =
        onCondition
            ? ": its condition was not signalled for it."
            : ": nobody owes it anything more.";
    return report(stillWaits(thread, signal.label()) + why, signal, remedy);
  }

  public static Report usedAgain(String act, OpenObligation signal) {
    String remedy = "a signal is good for one use. Make a new one for each thing that is owed.";
    return report(act + " " + signal.label() + ", which is already set.", signal, remedy);
  }

  private static String stillWaits(String thread, Label signal) {
    return thread + " still waits, though " + signal + " is set";
  }

  private static String names(List<String> threads) {
    int more = threads.size() - MAX_NAMES;
    return threads.stream().limit(MAX_NAMES).collect(joining(", "))
        + (more > 0 ? " and " + more + " more" : "");
  }

  private static Report report(String headline, OpenObligation signal, String remedy) {
    ReportText text = new ReportText(headline).paragraph("The signal was made").at(signal.site());
    return text.remedy(Kind.SIGNAL_ALREADY_SET, remedy);
  }
}
