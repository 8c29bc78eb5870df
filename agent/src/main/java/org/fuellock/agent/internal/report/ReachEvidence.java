package org.fuellock.agent.internal.report;

import java.util.List;
import org.fuellock.agent.internal.detect.HeapFindings;
import org.fuellock.agent.internal.detect.WaitEvidence;
import org.fuellock.agent.internal.detect.WaitEvidence.Holder;
import org.fuellock.agent.internal.heap.Reach;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.ghost.internal.report.ReportText;

/** The paragraph of a stall warning on who could end a wait, and by which path. */
final class ReachEvidence {
  /** Of a longer path, the middle is left out. */
  private static final int MAX_STEPS = 8;

  private ReachEvidence() {}

  /** Adds nothing if no heap dump has covered that wait. */
  static void describe(ReportText text, ThreadSample waiter) {
    WaitEvidence evidence = HeapFindings.evidenceOn(waiter);
    if (evidence == null) {
      return;
    }
    String subject = "what " + waiter.name() + " waits for";
    if (evidence.holders().isEmpty()) {
      text.paragraph(
          ("a heap dump shows nobody else who can reach " + subject)
              + (evidence.hiding() == null
                  ? "."
                  : ", but it may not show all that " + evidence.hiding() + " holds."));
      return;
    }
    List<String> names = evidence.holders().stream().map(ReachEvidence::nameOf).toList();
    text.paragraph(
        (evidence.isComplete()
                ? "only " + String.join(" and ", names)
                : String.join(" and ", names) + ", and perhaps others,")
            + (" can reach " + subject + ". That is evidence, not proof:"));
    for (Holder holder : evidence.holders()) {
      Reach reach = holder.reach();
      String what = reach.isThreadOnly() ? " leads to the thread, for an interrupt: " : ": ";
      text.line("  " + nameOf(holder) + what + shortened(reach.path()));
    }
  }

  private static String nameOf(Holder holder) {
    return switch (holder.reach().root()) {
      case THREAD -> holder.name();
      case STATIC_FIELD -> "a static field";
      case NATIVE_CODE -> "native code";
      case UNLISTED -> "a class or a compiled frame";
    };
  }

  private static String shortened(List<String> path) {
    int half = MAX_STEPS / 2;
    return path.size() <= MAX_STEPS
        ? String.join(" -> ", path)
        : String.join(" -> ", path.subList(0, half))
            + " -> ... -> "
            + String.join(" -> ", path.subList(path.size() - half, path.size()));
  }
}
