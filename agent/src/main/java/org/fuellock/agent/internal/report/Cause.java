package org.fuellock.agent.internal.report;

import java.util.function.Consumer;
import org.fuellock.ghost.internal.report.ReportText;

/**
 * What the evidence says of one wait. It states what was seen, and leaves guessing to the reader.
 *
 * @param clause the end of the headline, or empty if the wait says it all
 * @param details adds the paragraphs that bear the clause out
 * @param advice a remedy if the cause is known, and else what to look at
 */
record Cause(CauseType type, String clause, Consumer<ReportText> details, String advice) {
  /** From the strongest evidence to the weakest. */
  enum CauseType {
    PINNED_CARRIERS,
    UNCLOSED_RESOURCES,
    /** A thread or task that is known to have used the awaited object is gone. */
    OTHER_SIDE_GONE,
    OWN_WORKERS,
    /** A thread died or a task was rejected about when the wait began. */
    RECENT_FAILURE,
    PERMITS_OUT,
    /** A library calls the user's code, which calls the same class of the library. */
    REENTRY,
    INPUT_OUTPUT
  }

  boolean isAboutTheWait() {
    return type.compareTo(CauseType.OTHER_SIDE_GONE) <= 0;
  }
}
