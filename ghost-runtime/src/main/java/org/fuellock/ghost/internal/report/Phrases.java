package org.fuellock.ghost.internal.report;

import org.fuellock.ghost.internal.report.Sightings.Awaited;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.fuellock.ghost.internal.report.Sightings.Pool;
import org.fuellock.ghost.internal.report.Sightings.Seen;
import org.jspecify.annotations.Nullable;

/** Sightings as parts of a sentence. */
final class Phrases {

  private Phrases() {}

  /** Returns a predicate, such as "waits for X, held by Y". */
  static String waits(Awaited wait) {
    String subject = wait.subject();
    String debtors = Text.listed(wait.debtors());
    String heldBy = debtors.isEmpty() ? "" : ", held by " + debtors;
    return switch (wait.doing()) {
      case MONITOR, LOCK, WRITE_LOCK, STAMPED_LOCK -> "waits for " + subject + heldBy;
      case READ_LOCK -> "waits for " + subject + (debtors.isEmpty() ? "" : ", behind " + debtors);
      case SIGNAL -> "waits for " + subject + ", owed by " + debtors;
      case JOIN -> "joins " + subject;
      case EXIT -> "is exiting the JVM and waits for the shutdown hook " + subject;
      case CLASS_INIT -> "needs class " + subject + ", being initialised by " + debtors;
      case RUNNING_TASK -> "waits for " + task(wait.site()) + ", running on " + debtors;
      case QUEUED_TASK -> "waits for " + task(wait.site()) + ", queued behind " + debtors;
      case DROPPED_TASK -> "waits for " + task(wait.site());
      case CARRIER -> "needs a carrier, and every carrier is pinned by " + debtors;
      case LATCH, FUTURE, BARRIER -> "waits for " + subject;
      case PERMIT -> "waits for a permit of " + subject;
      case TAKE -> "waits for an item from " + subject;
      case PUT -> "waits for room in " + subject;
      case CONDITION -> "waits for a signal on a condition";
      case NOTIFY -> "waits for a notify on " + subject;
      case PARK -> "is parked" + (subject.isEmpty() ? "" : " on " + subject);
      case POLL -> "polls " + subject + inLoop(wait.site());
      case RETRY -> "keeps trying to take " + subject + inLoop(wait.site());
      case PROCESS -> "waits for a child process to exit";
      case IDLE -> "is idle";
      case SLEEP -> "sleeps";
      case INPUT_OUTPUT -> "is in I/O or other native code";
      case RUN -> "is running";
    };
  }

  /** Returns what would end a wait that has no known debtor, as an infinitive. */
  static String remedyingAct(Awaited wait) {
    return switch (wait.doing()) {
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

  static String who(Seen thread) {
    return thread.name() + " " + waits(thread.awaited());
  }

  /** Returns the thread or task that was lost. */
  static String lost(Loss loss) {
    return switch (loss.ending()) {
      case THREAD_DIED, THREAD_ENDED -> loss.thread();
      case TASK_FAILED, TASK_ENDED -> task(loss.site()) + " on " + loss.thread();
      case TASK_DROPPED, TASK_REJECTED -> task(loss.site());
    };
  }

  /** Returns what became of it. */
  static String fate(Loss loss) {
    String where = loss.stack().isEmpty() ? "" : " at " + brief(frame(loss.stack().get(0)));
    return switch (loss.ending()) {
      case THREAD_DIED -> "died of " + loss.exception();
      case TASK_FAILED -> "failed with " + loss.exception();
      case THREAD_ENDED, TASK_ENDED -> "ended";
      case TASK_DROPPED -> "was dropped by shutdownNow()" + where;
      case TASK_REJECTED -> "was rejected by its pool" + where;
    };
  }

  static String task(@Nullable String site) {
    return site == null ? "a task" : "the task from " + brief(site);
  }

  /** Returns "all 2 workers of the pool ...", or "the only worker of" it. */
  static String workers(Pool pool) {
    String site = pool.site();
    return (pool.workers() == 1 ? "the only worker" : "all " + pool.workers() + " workers")
        + (site == null
            ? " of the pool of " + pool.worker()
            : " of the pool made at " + brief(site));
  }

  static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  static String frame(StackTraceElement frame) {
    return new StackTraceElement(
            frame.getClassName(), frame.getMethodName(), frame.getFileName(), frame.getLineNumber())
        .toString();
  }

  /** Leaves out the package. */
  static String brief(String site) {
    int method = site.lastIndexOf('.', site.indexOf('('));
    return site.substring(site.lastIndexOf('.', method - 1) + 1);
  }

  private static String inLoop(@Nullable String site) {
    return site == null ? "" : " in the loop at " + brief(site);
  }
}
