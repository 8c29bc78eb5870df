package org.fuellock.agent.internal.report;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fuellock.agent.internal.instrument.ResourceSite;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.record.IoHandler.ChildStart;
import org.fuellock.agent.internal.record.OpenResources;
import org.fuellock.agent.internal.record.SynchronizerHistory;
import org.fuellock.agent.internal.report.Cause.CauseType;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.fuellock.ghost.internal.report.ReportText;

/** Goes through the sorts of evidence on a wait, from the strongest to the weakest. */
final class CauseSearch {
  private CauseSearch() {}

  /** Returns the strongest evidence on a thread's wait, if there is any. */
  static Optional<Cause> strongest(
      ThreadSample waiter, List<ThreadSample> stuck, long sinceNanos, WaitForGraph graph) {
    return pinnedCarriers(stuck, graph)
        .or(() -> UnclosedResources.behind(waiter, graph))
        .or(() -> GonePeers.behind(waiter, graph))
        .or(() -> OwnWorkers.behind(waiter, stuck, graph))
        .or(() -> GonePeers.around(waiter, sinceNanos, graph))
        .or(() -> permitsOut(waiter))
        .or(() -> reentry(waiter))
        .or(() -> inputOrOutput(waiter));
  }

  static Optional<Cause> pinnedCarriers(Collection<ThreadSample> stuck, WaitForGraph graph) {
    for (ThreadSample sample : stuck) {
      WaitEdge edge = sample.record.isVirtual ? graph.of(sample) : null;
      if (edge != null && edge.activity() == Activity.CARRIER) {
        ThreadSample pinned = edge.targets().get(0);
        String clause =
            ("every carrier is pinned" + Phrases.at(UserCode.site(pinned.stack())))
                + (", so " + sample.name() + " cannot run");
        return Optional.of(
            new Cause(CauseType.PINNED_CARRIERS, clause, text -> {}, Remedies.PINNED_CARRIERS));
      }
    }
    return Optional.empty();
  }

  private static Optional<Cause> permitsOut(ThreadSample waiter) {
    String counts = Phrases.permitsOut(SynchronizerHistory.uses(ObjectNames.hashOfAwaited(waiter)));
    String advice =
        "see whether those permits are still in use, or some path fails to release one.";
    return Optional.ofNullable(counts)
        .map(clause -> new Cause(CauseType.PERMITS_OUT, clause, text -> {}, advice));
  }

  private static Optional<Cause> reentry(ThreadSample waiter) {
    List<StackTraceElement> stack = waiter.stack();
    int user = UserCode.innermost(stack);
    StackTraceElement called = user < 1 ? null : stack.get(user - 1);
    if (called == null
        || !UserCode.isLibrary(called)
        || !ActivityClassifier.of(waiter).needsAnotherThread()
        || !StackFrames.has(stack.subList(user, stack.size()), called.getClassName(), "")) {
      return Optional.empty();
    }
    String advice =
        "see whether the inner call needs what an outer one has yet to finish, on this thread or"
            + " on another. If so, make the inner call before the outer one.";
    String clause = "that call is made from inside another call of that class";
    return Optional.of(new Cause(CauseType.REENTRY, clause, text -> {}, advice));
  }

  private static Optional<Cause> inputOrOutput(ThreadSample waiter) {
    Activity activity = ActivityClassifier.of(waiter);
    if (activity != Activity.INPUT_OUTPUT && activity != Activity.PROCESS) {
      return Optional.empty();
    }
    IoWait wait = IoWait.of(waiter);
    ChildStart child = wait.child();
    Consumer<ReportText> details =
        text -> {
          if (child != null && child.site() != null) {
            Phrases.site(
                text.paragraph("Child process " + child.pid()), "was started", child.site());
          }
        };
    // That is where its timeouts are set.
    ResourceSite client = child == null ? OpenResources.receiverOf(waiter.stack()) : null;
    String clause =
        client == null
            ? ""
            : "the " + client.simpleType() + " was opened" + Phrases.at(client.site);
    return Optional.ofNullable(wait.advice())
        .map(advice -> new Cause(CauseType.INPUT_OUTPUT, clause, details, advice));
  }
}
