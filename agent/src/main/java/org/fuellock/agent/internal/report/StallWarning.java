package org.fuellock.agent.internal.report;

import java.util.List;
import java.util.Map;
import org.fuellock.agent.internal.detect.Liveness;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.record.Failure;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.ReportText;

/**
 * The text about a wait that is long but may yet end: the chain of threads behind it, and the
 * threads that can still run. Unlike a hang report it is not certain, and it fails nothing.
 */
public final class StallWarning {
  private static final int MAX_CHAIN = 12;
  private static final int MAX_OTHERS = 64;

  private StallWarning() {}

  /** Words the warning; {@code when} is a phrase such as "after 60 s". */
  public static String of(ThreadSample waiter, String when, WaitForGraph graph) {
    List<ThreadSample> chain = graph.chain(waiter).stream().limit(MAX_CHAIN).toList();
    ThreadSample root = chain.get(chain.size() - 1);
    ThreadDescriber threads = new ThreadDescriber(graph, chain);
    String first = waiter.name() + " " + threads.waits(waiter);
    String behind =
        root == waiter ? "" : "; behind that, " + root.name() + " " + threads.waits(root);
    ReportText text = new ReportText("Stall warning: " + when + ", " + first + behind + ".");
    chain.forEach(sample -> threads.describe(text, sample, 0));
    threads.describeHistory(text, root);
    Activity activity = threads.activity(root);
    if (graph.of(root) == null && activity.needsAnotherThread()) {
      CauseFinder causes = new CauseFinder(root, waiter.record.test());
      Failure failure = causes.linkedFailure();
      failure = failure != null ? failure : causes.latestFailure();
      if (failure != null) {
        text.paragraph("This was possibly to " + Phrases.endOf(activity) + ":");
        Phrases.describe(text, failure, Map.of());
      }
      describeLiveThreads(text, chain, graph);
    }
    String remedy =
        activity == Activity.PROCESS
            ? "a child stops when the pipe of its output is full, or while it waits for input. Read"
                + " or redirect its output and its errors, and close its input, before waitFor()."
            : "if the work is just slow, nothing. Otherwise start from the last thread in the chain:"
                + " see what it needs, and who was to provide that.";
    return text.remedy(Kind.STANDSTILL, remedy).text();
  }

  private static void describeLiveThreads(
      ReportText text, List<ThreadSample> chain, WaitForGraph graph) {
    List<ThreadSample> live =
        graph.snapshot.samples().stream()
            .filter(sample -> !chain.contains(sample) && sample.record.origin == CodeOwner.PROGRAM)
            .filter(sample -> Liveness.of(sample, graph) == Liveness.LIVE)
            .limit(MAX_OTHERS)
            .toList();
    if (!live.isEmpty()) {
      text.paragraph("These threads may yet end the wait:");
      new ThreadDescriber(graph, live).describeAll(text);
    }
  }
}
