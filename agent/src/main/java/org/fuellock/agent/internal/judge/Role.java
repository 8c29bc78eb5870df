package org.fuellock.agent.internal.judge;

import java.util.concurrent.ForkJoinPool;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Peek;
import org.fuellock.agent.internal.look.Crews;
import org.fuellock.agent.internal.look.Debt;
import org.fuellock.agent.internal.look.Debts;
import org.fuellock.agent.internal.look.Doings;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.agent.internal.trail.Trail;
import org.fuellock.ghost.internal.report.Sightings.Doing;

/** What a thread means for a standstill. */
public enum Role {
  /** It can run again by itself: it is running, sleeping, in I/O, or has been woken. */
  LIVE,
  /** It is in one of the program's waits, and only another thread can end that. */
  WAITING,
  /** It has no work until another thread gives it some. */
  IDLE,
  /** It does the JVM's or a tool's housekeeping, and whether it moves does not matter. */
  APART;

  public static Role of(Stay stay, Debts debts) {
    Trail trail = stay.trail;
    if (trail.origin != Code.PROGRAM
        && trail.origin != Code.RUNNER
        && !trail.runsTests()
        && !Code.hasProgram(stay.stack())) {
      return APART;
    }
    if (stay.loop() != null) {
      return WAITING;
    }
    if (stay.state == Thread.State.RUNNABLE && stay.checked() == null) {
      Debt debt = debts.of(stay);
      return debt == null ? LIVE : WAITING;
    }
    if (isRunnersWait(stay)) {
      if (trail.pool() instanceof ForkJoinPool pool && Crews.isBetweenTasks(stay)) {
        // Its pool parks and wakes it past the hooks, so only the queue tells whether it has work.
        return debts.crews.queued(pool).isEmpty() ? IDLE : LIVE;
      }
      // A time limit here is the runner's own, and ending by it is no way to pass.
      return stay.state == Thread.State.TIMED_WAITING || stay.isWaitingForOthers() ? IDLE : LIVE;
    }
    Object pool = trail.pool();
    if (pool != null && trail.task() == null && stay.state != Thread.State.BLOCKED) {
      if (!debts.crews.queued(pool).isEmpty() && Crews.isBetweenTasks(stay)) {
        return LIVE;
      }
      // A queue of the program's own may get its tasks from anywhere.
      if (Crews.isBetweenTasks(stay)
          && (stay.state == Thread.State.WAITING || !Code.hasProgram(stay.stack()))) {
        return stay.thread().isInterrupted() ? LIVE : IDLE;
      }
    }
    if (!stay.isWaitingForOthers()) {
      return LIVE;
    }
    if (stay.state == Thread.State.BLOCKED) {
      return debts.of(stay) == null ? LIVE : WAITING;
    }
    return trail.isVirtual && stay.blocker != null ? WAITING : ofUntimedWait(stay);
  }

  private static Role ofUntimedWait(Stay stay) {
    Doing doing = stay.checked() != null ? Doing.SIGNAL : Doings.of(stay);
    if (stay.thread().getClass().getName().equals("java.util.concurrent.DelayScheduler")) {
      // It is woken past the hooks, so it is asked whether it has work.
      return Peek.get(stay.thread(), "pending") == null ? IDLE : LIVE;
    }
    return switch (doing) {
      case INPUT_OUTPUT, PROCESS -> LIVE;
      case IDLE -> IDLE;
      default -> WAITING;
    };
  }

  /** Whether a runner or a tool waits for its own ends, on a thread that it may own. */
  public static boolean isRunnersWait(Stay stay) {
    Trail trail = stay.trail;
    if (stay.state == Thread.State.BLOCKED
        || stay.state == Thread.State.RUNNABLE
        || !(trail.origin == Code.RUNNER || trail.runsTests() || trail.isMain())) {
      return false;
    }
    Code actor = Code.actor(stay.stack());
    return actor != Code.PROGRAM && (actor != Code.JDK || trail.task() == null);
  }
}
