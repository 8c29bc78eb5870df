package org.fuellock.agent.internal.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountedCompleter;
import java.util.stream.IntStream;
import org.fuellock.agent.internal.detect.Hang;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.record.Failure;
import org.fuellock.agent.internal.record.Failure.Ending;
import org.fuellock.agent.internal.record.FailureLog;
import org.fuellock.agent.internal.record.FailureLog.DroppedTask;
import org.fuellock.agent.internal.record.TaskHandler;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.CommonWording;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.report.ReportText;
import org.jspecify.annotations.Nullable;

/**
 * The report on a hang that the wait-for graph proves: a cycle, or a wait for a thread or task that
 * is gone. The sorts of wait on a cycle choose its headline and its remedy.
 */
public final class DeadlockReport {
  /** A longer cycle is classified by its start. */
  private static final int MAX_CYCLE = 64;

  private static final int MAX_IN_HEADLINE = 4;

  private final WaitForGraph graph;
  private final ThreadDescriber threads;
  private final List<ThreadSample> cycle;

  private DeadlockReport(Hang hang, Set<ThreadSample> shown, WaitForGraph graph) {
    this.graph = graph;
    this.threads = new ThreadDescriber(graph, shown);
    this.cycle = hang.core().stream().limit(MAX_CYCLE).toList();
  }

  /** Shows the hang, and how the victim, if there is one, comes to wait for it. */
  public static Report of(Hang hang, @Nullable ThreadSample victim, WaitForGraph graph) {
    Set<ThreadSample> shown = new LinkedHashSet<>(hang.needed());
    if (victim != null) {
      shown.addAll(graph.chain(victim, hang.members()::contains));
    }
    return showing(hang, shown, graph);
  }

  /** Shows the hang, and a stalled thread that has no edge to it. */
  public static Report beside(Hang hang, ThreadSample stalled, WaitForGraph graph) {
    Set<ThreadSample> shown = new LinkedHashSet<>(hang.needed());
    shown.add(stalled);
    return showing(hang, shown, graph);
  }

  private static Report showing(Hang hang, Set<ThreadSample> shown, WaitForGraph graph) {
    DeadlockReport report = new DeadlockReport(hang, shown, graph);
    for (ThreadSample sample : hang.core()) {
      WaitEdge edge = graph.of(sample);
      Failure failure = edge == null ? null : failureOf(edge);
      if (edge != null && failure != null) {
        return report.abandoned(sample, edge, failure);
      }
    }
    return report.cycle();
  }

  /** A dropped task is the cause even where the thread that dropped it is part of a cycle. */
  private static @Nullable Failure failureOf(WaitEdge edge) {
    DroppedTask dropped =
        edge.activity() == Activity.DROPPED_TASK ? FailureLog.dropOf(edge.subject()) : null;
    return dropped == null ? edge.failure() : dropped.failure();
  }

  private Report abandoned(ThreadSample waiter, WaitEdge edge, Failure failure) {
    if (!edge.activity().isLock()) {
      String task = Phrases.task(TaskHandler.siteOf(edge.subject()));
      ReportText text =
          CommonWording.abandoned(waiter.name(), task, cited("it " + Phrases.fate(failure)));
      return threads
          .describeAll(Phrases.describe(text, failure, Map.of()))
          .remedy(Kind.ABANDONED, Remedies.after(failure, "cancel its future"));
    }
    String how =
        failure.exception() == null
            ? " ended without unlocking it"
            : (failure.ending() == Ending.THREAD_DIED ? " died" : " failed")
                + (" without unlocking it, on " + failure.exception());
    ReportText text =
        CommonWording.abandoned(
            waiter.name(), threads.subject(waiter), cited(Phrases.who(failure) + how));
    String held = ObjectNames.ofLock(edge.subject(), JdkLocks.owner(edge.subject()) == null);
    return threads
        .describeAll(Phrases.describe(text, failure, Map.of(held, edge.lostSites())))
        .remedy(Kind.ABANDONED, CommonWording.UNLOCK_IN_FINALLY);
  }

  private Report cycle() {
    int queued = indexOf(Activity.QUEUED_TASK);
    if (queued >= 0) {
      return starvation(queued);
    } else if (indexOf(Activity.CARRIER) >= 0) {
      return startingAt(Activity.CARRIER, "Every carrier is pinned: ", Remedies.PINNED_CARRIERS);
    } else if (indexOf(Activity.EXIT) >= 0) {
      return startingAt(Activity.EXIT, "Deadlock at exit: ", Remedies.EXIT);
    } else if (indexOf(Activity.CLASS_INIT) >= 0) {
      boolean isParallel =
          cycle.stream().anyMatch(sample -> sample.record.awaited() instanceof CountedCompleter);
      return startingAt(
          Activity.CLASS_INIT,
          "Deadlock in class initialisation: ",
          isParallel ? Remedies.PARALLEL_CLASS_INIT : Remedies.CLASS_INIT);
    } else if (cycle.size() == 1) {
      return waitsForItself(cycle.get(0));
    }
    long locks = cycle.stream().filter(sample -> threads.activity(sample).isLock()).count();
    long signals = cycle.stream().map(threads::activity).filter(Activity.SIGNAL::equals).count();
    boolean readers = locks == cycle.size() && indexOf(Activity.READ_LOCK) >= 0;
    return finish(
        CommonWording.deadlock(cycle.get(0).name(), cited(waitsFrom(0))),
        CommonWording.howToBreakCycle(locks, signals, cycle.size() - locks - signals)
            + (readers ? " " + Remedies.READERS_TOO : ""));
  }

  private Report starvation(int queued) {
    Object pool = requireNonNull(requireNonNull(graph.of(cycle.get(queued))).pool());
    List<ThreadSample> workers = graph.pools.workers(pool);
    boolean one = workers.size() == 1;
    String how =
        cycle.size() == 1
            ? (one ? " waits for a task that is" : " wait for tasks that are") + " queued in it"
            : (one ? " is" : " are")
                + " stuck: "
                + cycle.get(queued).name()
                + " "
                + waitsFrom(queued);
    return finish(
        new ReportText("Pool starvation: " + Phrases.workers(pool, workers) + cited(how) + "."),
        Remedies.POOL_STARVATION);
  }

  private Report waitsForItself(ThreadSample thread) {
    String name = thread.name();
    return switch (threads.activity(thread)) {
      case JOIN ->
          finish(
              CommonWording.deadlock(name, cited("joins itself")),
              CommonWording.howToBreakCycle(0, 0, 1));
      case WRITE_LOCK -> {
        String asks = "asks for " + threads.subject(thread) + " while it holds the read lock";
        yield finish(CommonWording.deadlock(name, cited(asks)), Remedies.UPGRADE);
      }
      default -> {
        String waits = "waits for the result of the task that it is itself running";
        yield finish(CommonWording.deadlock(name, cited(waits)), Remedies.OWN_RESULT);
      }
    };
  }

  private Report startingAt(Activity first, String heading, String remedy) {
    int start = indexOf(first);
    return finish(
        new ReportText(heading + cycle.get(start).name() + " " + cited(waitsFrom(start)) + "."),
        remedy);
  }

  private String cited(String headline) {
    return ThreadDescriber.citing(headline, cycle);
  }

  private int indexOf(Activity activity) {
    return cycle.stream().map(threads::activity).toList().indexOf(activity);
  }

  /** Goes round the cycle: "waits for X, held by Y, which waits for ...". */
  private String waitsFrom(int start) {
    return IntStream.range(0, Math.min(cycle.size(), MAX_IN_HEADLINE))
            .mapToObj(i -> threads.waits(cycle.get((start + i) % cycle.size())))
            .collect(joining(", which "))
        + (cycle.size() > MAX_IN_HEADLINE ? ", and so on round the cycle" : "");
  }

  private Report finish(ReportText headline, String remedy) {
    return threads.describeAll(headline).remedy(Kind.DEADLOCK, remedy);
  }
}
