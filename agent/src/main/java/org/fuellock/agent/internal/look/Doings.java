package org.fuellock.agent.internal.look;

import java.util.List;
import java.util.concurrent.Future;
import org.fuellock.agent.internal.bytecode.Trait;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.ghost.internal.report.Sightings.Doing;
import org.jspecify.annotations.Nullable;

/** Tells from its stack what a thread is doing, where no debtor is known. */
public final class Doings {
  private Doings() {}

  public static Doing of(Stay stay) {
    if (stay.poll != null) {
      return stay.poll.loop().has(Trait.TRIES) ? Doing.RETRY : Doing.POLL;
    }
    if (stay.state == Thread.State.BLOCKED) {
      return Doing.MONITOR;
    }
    if (stay.state == Thread.State.RUNNABLE) {
      return stay.info != null && stay.info.isInNative() ? Doing.INPUT_OUTPUT : Doing.RUN;
    }
    if (Crews.isBetweenTasks(stay)) {
      return Doing.IDLE;
    }
    if (stay.trail.awaited() instanceof Thread) {
      return Doing.JOIN;
    }
    if (stay.trail.awaited() != null || stay.blocker instanceof Future) {
      return Doing.FUTURE;
    }
    if (stay.blocker != null && Locks.isLock(stay.blocker)) {
      return !Locks.isReadWrite(stay.blocker)
          ? Doing.LOCK
          : stay.trail.asksShared() ? Doing.READ_LOCK : Doing.WRITE_LOCK;
    }
    // From the outside in: a queue is made of conditions, and a condition of parks.
    List<StackTraceElement> inside = insideJdk(stay);
    if (Code.has(inside, "java.util.TimerThread", "mainLoop")) {
      return stay.state == Thread.State.WAITING ? Doing.IDLE : Doing.SLEEP;
    }
    for (int i = inside.size() - 1; i >= 0; i--) {
      Doing doing = ofCall(inside.get(i));
      if (doing != null) {
        return doing;
      }
    }
    return Doing.PARK;
  }

  /** Returns the innermost frames, as far as they are the JDK's. */
  public static List<StackTraceElement> insideJdk(Stay stay) {
    return stay.stack().stream().takeWhile(frame -> Code.of(frame) == Code.JDK).toList();
  }

  private static @Nullable Doing ofCall(StackTraceElement frame) {
    String type = frame.getClassName();
    String method = frame.getMethodName();
    return switch (type) {
      case "java.lang.ref.ReferenceQueue", "java.util.concurrent.DelayScheduler" -> Doing.IDLE;
      case "sun.nio.ch.Poller" -> Doing.INPUT_OUTPUT;
      case "java.lang.ProcessImpl" -> method.equals("waitFor") ? Doing.PROCESS : null;
      case "java.lang.Thread" -> method.startsWith("sleep") ? Doing.SLEEP : null;
      case "java.lang.Object" -> Doing.NOTIFY;
      case "java.util.concurrent.CountDownLatch" -> Doing.LATCH;
      case "java.util.concurrent.Semaphore" -> Doing.PERMIT;
      case "java.util.concurrent.locks.StampedLock" -> Doing.STAMPED_LOCK;
      case "java.util.concurrent.CyclicBarrier",
          "java.util.concurrent.Phaser",
          "java.util.concurrent.Exchanger" ->
          Doing.BARRIER;
      default -> {
        if (type.endsWith("$ConditionObject")) {
          yield Doing.CONDITION;
        }
        boolean queue = type.endsWith("Queue") || type.endsWith("Deque");
        yield !queue
            ? null
            : method.startsWith("take") || method.startsWith("poll") ? Doing.TAKE : Doing.PUT;
      }
    };
  }
}
