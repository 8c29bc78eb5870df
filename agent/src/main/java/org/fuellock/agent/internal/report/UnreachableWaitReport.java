package org.fuellock.agent.internal.report;

import java.util.List;
import java.util.Optional;
import org.fuellock.agent.internal.detect.Hang;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.report.ReportText;

/**
 * The report on a wait that nobody can end, because no code that can ever run has a reference to
 * its object or its thread. It is about the last wait of the hang's chain, and names a cause only
 * if something ties that to the object.
 */
public final class UnreachableWaitReport {
  private UnreachableWaitReport() {}

  public static Report of(Hang hang, WaitForGraph graph) {
    ThreadSample root = hang.core().get(hang.core().size() - 1);
    List<ThreadSample> members = List.copyOf(hang.members());
    ThreadDescriber threads = new ThreadDescriber(graph, members);
    Activity activity = threads.activity(root);
    Optional<Cause> cause = GonePeers.behind(root, graph);
    String headline =
        ("Unreachable wait: " + root.name() + " " + threads.waits(root))
            + ("; no thread can "
                + Phrases.endOf(activity)
                + ", since none that can run can reach it")
            + cause.map(known -> "; " + known.clause()).orElse("");
    ReportText text = new ReportText(ThreadDescriber.citing(headline, List.of(root)) + ".");
    cause.ifPresent(known -> known.details().accept(text));
    return threads
        .describeHistory(threads.describeAll(text), root)
        .remedy(
            Kind.ABANDONED,
            cause
                .map(Cause::advice)
                .orElse(
                    "whoever was given it has ended, has dropped it, or waits too. See on which"
                        + (" path they fail to " + Phrases.endOf(activity) + ".")));
  }
}
