package org.fuellock.agent.internal.report;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.record.Failure;
import org.fuellock.agent.internal.record.Failure.Ending;
import org.fuellock.agent.internal.record.FailureLog;
import org.fuellock.agent.internal.record.FailureLog.LoggedFailure;
import org.fuellock.agent.internal.record.QueueUse;
import org.fuellock.agent.internal.report.Cause.CauseType;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;

/** The evidence that the thread or task on the other side of a wait is gone. */
final class GonePeers {
  /** A failure counts if it came at most this long before the wait, or else the stall's length. */
  private static final long MIN_LEAD_NANOS = TimeUnit.SECONDS.toNanos(5);

  private GonePeers() {}

  /** Looks for one that is known to have used the awaited object. */
  static Optional<Cause> behind(ThreadSample waiter, WaitForGraph graph) {
    Activity activity = ActivityClassifier.of(waiter);
    if (graph.of(waiter) != null) {
      return Optional.empty();
    }
    Failure linked = new CauseFinder(waiter, waiter.record.test()).linkedFailure();
    return ofQueue(waiter, graph)
        .or(
            () ->
                Optional.ofNullable(linked)
                    .map(
                        failure ->
                            cause(
                                CauseType.OTHER_SIDE_GONE,
                                Phrases.who(failure) + ", which had a reference to it, ",
                                failure,
                                Remedies.after(failure, waiter, Phrases.endOf(activity)))));
  }

  /** Looks for the end of a blocking queue that no live thread uses. */
  static Optional<Cause> ofQueue(ThreadSample waiter, WaitForGraph graph) {
    Activity activity = ActivityClassifier.of(waiter);
    boolean puts = activity == Activity.PUT;
    if (!puts && activity != Activity.TAKE) {
      return Optional.empty();
    }
    int queue = puts ? waiter.record.queues.putsInto() : waiter.record.queues.takesFrom();
    Failure gone = puts ? QueueUse.goneTaker(queue) : QueueUse.gonePutter(queue);
    boolean isServed =
        graph.snapshot.samples().stream()
            .filter(sample -> sample != waiter)
            .map(sample -> sample.record.queues)
            .anyMatch(use -> (puts ? use.takesFrom() : use.putsInto()) == queue);
    if (gone == null || isServed || !isKnownQueue(waiter)) {
      return Optional.empty();
    }
    String role = puts ? "taker" : "producer";
    String advice =
        gone.exception() == null
            ? "see why that " + role + " ended while the other side went on."
            : "mend that exception, and keep the " + role + " alive whatever is thrown in it.";
    String subject = "the queue has no " + role + " left: " + Phrases.who(gone) + " ";
    return Optional.of(cause(CauseType.OTHER_SIDE_GONE, subject, gone, advice));
  }

  /**
   * Looks for a thread that died, or a task that was rejected, since the wait was about to begin;
   * or for a thread that died at any time in the library in which the wait is.
   */
  static Optional<Cause> around(ThreadSample waiter, long sinceNanos, WaitForGraph graph) {
    Activity activity = ActivityClassifier.of(waiter);
    if (graph.of(waiter) != null || activity == Activity.INPUT_OUTPUT) {
      return Optional.empty();
    }
    CauseFinder causes = new CauseFinder(waiter, waiter.record.test());
    StackTraceElement caller = StackFrames.caller(waiter.stack());
    String library =
        caller != null && UserCode.isLibrary(caller)
            ? UserCode.rootOf(caller.getClassName())
            : null;
    long earliest = sinceNanos - Math.max(MIN_LEAD_NANOS, System.nanoTime() - sinceNanos);
    return FailureLog.recent().stream()
        .filter(entry -> causes.isRelevant(entry.test()))
        .filter(
            entry ->
                entry.nanos() - earliest > 0
                    || (library != null
                        && entry.failure().ending() == Ending.THREAD_DIED
                        && entry.failure().stack().passesThrough(library)))
        .map(LoggedFailure::failure)
        .filter(GonePeers::isNotable)
        .min(Comparator.comparing(failure -> failure.shutDownAt() == null))
        .map(
            failure ->
                cause(
                    CauseType.RECENT_FAILURE,
                    "before that, " + Phrases.who(failure) + " ",
                    failure,
                    advice(failure)));
  }

  /** Libraries fail futures as a matter of course. */
  private static boolean isNotable(Failure failure) {
    String site = failure.stack().site();
    return failure.ending() != Ending.TASK_FAILED || (site != null && UserCode.owns(site));
  }

  private static String advice(Failure failure) {
    return failure.shutDownAt() != null
        ? "see whether the wait needs that task. If so, shut the pool down only after the work that"
            + " uses it has ended."
        : "see whether the wait needs that "
            + (failure.ending() == Ending.THREAD_DIED ? "thread" : "task")
            + (failure.exception() == null ? "." : ". If so, mend that exception.");
  }

  /** The hooks do not cover every queue, and what they last saw may be another. */
  private static boolean isKnownQueue(ThreadSample waiter) {
    return ActivityClassifier.insideJdk(waiter).stream()
        .anyMatch(
            frame ->
                frame
                    .getClassName()
                    .matches(".*\\.((Array|Linked)Blocking|Synchronous)(Queue|Deque)"));
  }

  private static Cause cause(CauseType type, String subject, Failure failure, String advice) {
    String thrown = failure.exception() == null ? "" : Phrases.at(failure.stack().site());
    return new Cause(
        type,
        subject + Phrases.fate(failure) + thrown,
        text -> Phrases.describe(text, failure, Map.of()),
        advice);
  }
}
