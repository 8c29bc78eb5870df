package org.fuellock.agent.internal.report;

import java.util.List;
import java.util.Map;
import org.fuellock.agent.internal.jdk.FoldedStack;
import org.fuellock.agent.internal.jdk.FoldedStack.ShownFrame;
import org.fuellock.agent.internal.record.Failure;
import org.fuellock.agent.internal.record.SynchronizerHistory.Operation;
import org.fuellock.agent.internal.record.SynchronizerHistory.OperationCount;
import org.fuellock.agent.internal.record.TaskHandler;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.ghost.internal.report.ReportText;
import org.jspecify.annotations.Nullable;

/** The fragments of sentences that several reports use, and the paragraph on a {@link Failure}. */
final class Phrases {
  private Phrases() {}

  /** Returns what another thread would have to do to end such a wait, as an infinitive. */
  static String endOf(Activity wait) {
    return switch (wait) {
      case LATCH -> "count it down";
      case PERMIT -> "release one";
      case TAKE -> "put one in";
      case PUT -> "take an item out";
      case CONDITION -> "signal it";
      case NOTIFY -> "notify it";
      case BARRIER -> "arrive";
      case FUTURE -> "complete it";
      case STAMPED_LOCK, MONITOR, LOCK, READ_LOCK, WRITE_LOCK -> "unlock it";
      case POLL -> "change it";
      case RETRY -> "make it available";
      default -> "wake it";
    };
  }

  /** Names the thread or task. */
  static String who(Failure failure) {
    return switch (failure.ending()) {
      case THREAD_DIED, THREAD_ENDED -> failure.thread();
      case TASK_FAILED, TASK_ENDED -> task(failure.site()) + " on " + failure.thread();
      case TASK_DROPPED, TASK_REJECTED -> task(failure.site());
    };
  }

  /** Returns what became of it, as a predicate. */
  static String fate(Failure failure) {
    String where = at(failure.stack().site());
    return switch (failure.ending()) {
      case THREAD_DIED -> "died of " + failure.exception();
      case TASK_FAILED -> "failed with " + failure.exception();
      case THREAD_ENDED, TASK_ENDED -> "ended";
      case TASK_DROPPED -> "was dropped by shutdownNow()" + where;
      case TASK_REJECTED ->
          failure.shutDownAt() == null
              ? "was rejected by its pool" + where
              : "was rejected by the pool that was shut down" + at(failure.shutDownAt());
    };
  }

  /** Adds a paragraph on it; {@code holds} has the sites of the locks that it left, by name. */
  static ReportText describe(ReportText text, Failure failure, Map<String, List<String>> holds) {
    boolean isThread = who(failure).equals(failure.thread());
    site(text.paragraph(who(failure)), isThread ? "was started" : "was submitted", failure.site());
    holds.forEach((lock, sites) -> hold(text, "still holds " + lock, sites));
    String fate =
        switch (failure.ending()) {
          case TASK_DROPPED -> "was dropped when " + failure.thread() + " called shutdownNow()";
          case TASK_REJECTED ->
              ("was rejected when " + failure.thread() + " submitted it to a pool that was ")
                  + (failure.shutDownAt() == null ? "full" : "shut down");
          default -> fate(failure);
        };
    frames(text.line("  " + fate), failure.stack());
    site(text, "and the pool had been shut down", failure.shutDownAt());
    return text;
  }

  static ReportText frames(ReportText text, FoldedStack stack) {
    for (ShownFrame shown : stack.frames()) {
      text.at(List.of(shown.frame()));
      if (shown.repeats() > 0) {
        text.line(
            "      ... " + count(shown.repeats() + shown.inLibraries(), "frame") + " as above");
      } else if (shown.inLibraries() > 0) {
        text.line("      ... " + count(shown.inLibraries(), "library frame"));
      }
    }
    return text;
  }

  /** Returns " at" and a site, or nothing if that is unknown. */
  static String at(@Nullable String site) {
    return site == null ? "" : " at " + brief(site);
  }

  /** Names the first thread, and counts the rest: the subject of a verb in the singular. */
  static String threads(List<ThreadSample> alike) {
    return alike.get(0).name()
        + (alike.size() > 1 ? ", like " + (alike.size() - 1) + " more," : "");
  }

  static void hold(ReportText text, String what, List<String> sites) {
    text.line("  " + what + (sites.isEmpty() ? "" : ", taken"));
    for (int i = 0; i < sites.size(); i++) {
      (i == 0 ? text : text.line("    and taken again")).at(sites.get(i));
    }
  }

  static void site(ReportText text, String what, @Nullable String site) {
    if (site != null) {
      text.line("  " + what).at(site);
    }
  }

  static String task(@Nullable String site) {
    return site == null ? "a task" : "the task from " + brief(site);
  }

  /** Returns "all 2 workers of the pool ...", or "the only worker of" it. */
  static String workers(Object pool, List<ThreadSample> workers) {
    String site = TaskHandler.siteOfPool(pool);
    return (workers.size() == 1 ? "the only worker" : "all " + workers.size() + " workers")
        + (site == null
            ? " of the pool of " + workers.get(0).name()
            : " of the pool made at " + brief(site));
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** Returns the counts if more permits were taken than released, and else null. */
  static @Nullable String permitsOut(List<OperationCount> history) {
    long taken = OperationCount.total(history, Operation.TOOK);
    long released = OperationCount.total(history, Operation.RELEASED);
    return taken > released
        ? count(taken, "permit") + " taken and " + released + " released"
        : null;
  }

  /** Leaves out the package. */
  static String brief(String site) {
    int method = site.lastIndexOf('.', site.indexOf('('));
    return site.substring(site.lastIndexOf('.', method - 1) + 1);
  }
}
