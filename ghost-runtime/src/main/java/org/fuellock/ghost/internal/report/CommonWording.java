package org.fuellock.ghost.internal.report;

/**
 * The headlines and remedies of the hangs that both checked mode and the agent find, so that one
 * kind of hang reads the same whichever of them reports it.
 */
public final class CommonWording {
  public static final String UNLOCK_IN_FINALLY =
      "match every lock() with an unlock() in a finally block, on every path.";
  public static final String KEEP_ONE_ORDER =
      "take these locks in the same order everywhere (two of one sort, by an id), or release the"
          + " first before calling the code that takes the second.";

  private CommonWording() {}

  /** Starts a report on a cycle; {@code waits} is a predicate, such as "joins itself". */
  public static ReportText deadlock(String thread, String waits) {
    return new ReportText("Deadlock: " + thread + " " + waits + ".");
  }

  /** Starts a report on a wait that only a thread or task which is gone could have ended. */
  public static ReportText abandoned(String thread, String subject, String why) {
    return new ReportText(thread + " would wait for ever for " + subject + ": " + why + ".");
  }

  /** Returns the remedy for a cycle of waits: for locks, for signals, and for threads or tasks. */
  public static String howToBreakCycle(long locks, long signals, long joins) {
    if (locks + signals == 0) {
      return joins == 1
          ? "a thread cannot wait for its own end. Skip the join when the target is the current"
              + " thread, or leave it to another thread."
          : "let joins go one way: a thread or task must not wait for one that is waiting for it to"
              + " end.";
    } else if (signals + joins == 0) {
      return KEEP_ONE_ORDER;
    }
    String undo =
        signals == 0
            ? "release the locks"
            : locks > 0 ? "release the locks and set the signals" : "set or hand on the signals";
    return "before waiting for another thread, " + undo + " that it needs in order to get there.";
  }
}
