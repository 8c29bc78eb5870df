package org.fuellock.ghost.internal.report;

import java.util.List;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Sightings.Doing;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.fuellock.ghost.internal.report.Sightings.Seen;
import org.jspecify.annotations.Nullable;

/** The words for a wait that is long, but not known to be endless. */
public final class Suspicions {
  private Suspicions() {}

  /**
   * Describes a long wait.
   *
   * @param when such as "after 60 s"
   * @param chain the waiter, and then its debtors, nearest first
   * @param others the threads that may yet end the last of those waits
   * @param loss a thread or task that may have been meant to
   */
  public static String of(String when, List<Seen> chain, List<Seen> others, @Nullable Loss loss) {
    Seen last = chain.get(chain.size() - 1);
    String behind = chain.size() == 1 ? "" : "; behind that, " + Phrases.who(last);
    Text text =
        new Text(
            "Suspicion, not a verdict: " + when + ", " + Phrases.who(chain.get(0)) + behind + ".");
    Scene.uses(Scene.threads(text, chain), last.awaited().uses());
    if (loss != null) {
      Scene.loss(
          text.paragraph("This was possibly to " + Phrases.remedyingAct(last.awaited()) + ":"),
          loss);
    }
    if (!others.isEmpty()) {
      Scene.threads(text.paragraph("These threads may yet end the wait:"), others);
    }
    String remedy =
        last.awaited().doing() == Doing.PROCESS
            ? "a child stops when the pipe of its output is full, or while it waits for input. Read"
                + " or redirect its output and its errors, and close its input, before waitFor()."
            : "if the work is just slow, nothing. Otherwise start from the last thread in the chain:"
                + " see what it needs, and who was to provide that.";
    return text.remedy(Kind.STANDSTILL, remedy).text();
  }
}
