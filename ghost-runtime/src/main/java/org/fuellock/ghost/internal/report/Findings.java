package org.fuellock.ghost.internal.report;

import java.util.List;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.internal.Escapes;
import org.jspecify.annotations.Nullable;

/** Immutable copies of ghost state, from which reports are worded. */
public final class Findings {
  private Findings() {}

  public enum LabelType {
    SIGNAL,
    LOCK,
    STEP,
    /** A monitor or a lock of the JDK. Its name is all that a report calls it. */
    OUTSIDE
  }

  /**
   * A signal, a lock, or the steps inside a lock.
   *
   * @param name as the user gave it, or null
   * @param origin where it was made, if it has no name
   * @param level null if it is inferred
   */
  public record Label(
      LabelType sort,
      @Nullable String name,
      @Nullable String origin,
      long number,
      @Nullable Level level) {
    public boolean isLock() {
      return sort == LabelType.LOCK || isOutside();
    }

    public boolean isOutside() {
      return sort == LabelType.OUTSIDE;
    }

    public boolean isSignal() {
      return sort == LabelType.SIGNAL;
    }

    public boolean isStep() {
      return sort == LabelType.STEP;
    }

    @Override
    public String toString() {
      if (isOutside() && name != null) {
        return name;
      }
      return (isStep() ? "a step inside lock " : isLock() ? "lock " : "signal ")
          + (name != null ? Escapes.quote(name) : "#" + number + " (made at " + origin + ")");
    }
  }

  /**
   * An obligation.
   *
   * @param count how many times a reentrant lock is held
   * @param misrouted the violation of another thread that tried to meet it
   */
  public record OpenObligation(
      Label label, Site site, int count, List<Site> reentries, @Nullable Throwable misrouted) {}

  public enum Fate {
    ALIVE,
    FINISHED,
    /** Its Java thread ended with no {@code Finish}. */
    DIED,
    CANCELLED,
    REJECTED,
    /** Its executor was shut down first. */
    DROPPED;

    public boolean neverStarted() {
      return this == CANCELLED || this == REJECTED || this == DROPPED;
    }
  }

  /**
   * How many waits for a signal have succeeded, and those of their threads that are still known.
   */
  public record Taken(long times, List<String> by) {}

  /** A ghost thread, with all that it owes and then all that it holds, oldest first. */
  public record ThreadSummary(
      String name,
      List<OpenObligation> obligations,
      @Nullable String fuel,
      Fate fate,
      @Nullable Throwable failure) {}

  /**
   * A wait.
   *
   * @param awaited null if it is for the target to end
   * @param joins whether that is so because of a join
   */
  public record BlockedWait(
      String waiter, String target, @Nullable OpenObligation awaited, boolean joins, Site site) {}

  /**
   * The evidence for one relation in the order: a thread had one thing and asked for another.
   *
   * @param guards the other locks that were held every time; null if this edge leaves it to the
   *     rest of a cycle whether that has a guard lock
   */
  public record OrderEdge(
      String thread,
      Label had,
      Site hadSite,
      Label wanted,
      Site wantedSite,
      @Nullable List<Label> guards) {
    public OrderEdge withGuards(@Nullable List<Label> fewer) {
      return new OrderEdge(thread, had, hadSite, wanted, wantedSite, fewer);
    }
  }
}
