package org.fuellock.ghost.internal.report;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The findings about threads that were seen from outside, and have no ghost code. A site is one
 * frame as a stack trace prints it, and null where none was seen.
 */
public final class Sightings {
  private Sightings() {}

  /** What a thread is doing. Up to {@code CARRIER}, these are waits that can have a debtor. */
  public enum Doing {
    MONITOR,
    LOCK,
    READ_LOCK,
    WRITE_LOCK,
    SIGNAL,
    JOIN,
    EXIT,
    CLASS_INIT,
    RUNNING_TASK,
    QUEUED_TASK,
    DROPPED_TASK,
    CARRIER,
    LATCH,
    PERMIT,
    TAKE,
    PUT,
    CONDITION,
    NOTIFY,
    BARRIER,
    FUTURE,
    STAMPED_LOCK,
    PARK,
    /** A busy-wait that only reads. */
    POLL,
    /** A busy-wait that keeps trying to take something, as a spin lock does. */
    RETRY,
    PROCESS,
    IDLE,
    SLEEP,
    INPUT_OUTPUT,
    RUN;

    public boolean isLock() {
      return compareTo(WRITE_LOCK) <= 0;
    }
  }

  /**
   * A thread.
   *
   * @param alike how many more threads, which are not shown, wait in the same way
   * @param taskSite where the task that it runs was submitted
   * @param holds only those that other threads of the report wait for
   */
  public record Seen(
      String name,
      int alike,
      @Nullable String startSite,
      @Nullable String taskSite,
      List<Held> holds,
      Awaited awaited,
      List<StackTraceElement> stack) {}

  /** A lock or a monitor, with each place at which this hold took it. */
  public record Held(String lock, List<String> sites) {}

  /**
   * What a thread waits for.
   *
   * @param subject the name of the lock, class or other object
   * @param site where the awaited task was submitted, or where the loop of a busy-wait is
   * @param loss what became of the debtor, if it is gone
   * @param pool where the awaited task is queued
   * @param uses what threads have done to the subject, latest last
   */
  public record Awaited(
      Doing doing,
      String subject,
      List<String> debtors,
      @Nullable String site,
      @Nullable Loss loss,
      @Nullable Pool pool,
      List<Use> uses) {}

  /** A pool with no worker to spare; {@code queuedSite} is that of one of its queued tasks. */
  public record Pool(
      @Nullable String site, String worker, int workers, int queued, @Nullable String queuedSite) {}

  /** A loop, and how often it has turned. */
  public record Turns(String site, long count) {}

  public enum Act {
    TOOK,
    RELEASED,
    COUNTED_DOWN,
    WOKE_ONE,
    WOKE_ALL
  }

  /** Something done {@code count} times at one site, last by {@code thread}. */
  public record Use(Act act, long count, String thread, @Nullable String site) {}

  public enum Ending {
    THREAD_DIED,
    THREAD_ENDED,
    TASK_FAILED,
    TASK_ENDED,
    /** By {@code shutdownNow}. */
    TASK_DROPPED,
    TASK_REJECTED
  }

  /**
   * A thread or a task that will do no more.
   *
   * @param thread the one that ended, or that ran or dropped the task
   * @param site where it was started or submitted
   * @param exception its class and message, and those of its root cause
   * @param stack where it threw, or was dropped
   */
  public record Loss(
      Ending ending,
      String thread,
      @Nullable String site,
      @Nullable String exception,
      List<StackTraceElement> stack,
      List<Held> holds) {

    public Loss holding(Held hold) {
      return new Loss(ending, thread, site, exception, stack, List.of(hold));
    }
  }
}
