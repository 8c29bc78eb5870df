package org.fuellock.agent.internal.detect;

import java.util.concurrent.ForkJoinPool;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkReflection;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.PoolSnapshot;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;

/**
 * Whether a thread could run again without another's help. One live thread rules a standstill out.
 */
public enum Liveness {
  /** It can run again by itself: it is running, sleeping, in I/O, or has been woken. */
  LIVE,
  /** It is in one of the program's waits, and only another thread can end that. */
  WAITING,
  /** It has no work until another thread gives it some. */
  IDLE,
  /** It does the JVM's or a tool's housekeeping, and whether it moves does not matter. */
  IGNORED;

  public static Liveness of(ThreadSample sample, WaitForGraph graph) {
    ThreadRecord record = sample.record;
    if (ToolThreads.isIgnored(sample)) {
      return IGNORED;
    }
    if (sample.loop() != null) {
      return WAITING;
    }
    if (sample.state == Thread.State.RUNNABLE && sample.checked() == null) {
      WaitEdge edge = graph.of(sample);
      return edge == null ? LIVE : WAITING;
    }
    if (isRunnersWait(sample)) {
      if (record.pool() instanceof ForkJoinPool pool && PoolSnapshot.isBetweenTasks(sample)) {
        // Its pool parks and wakes it past the hooks, so only the queue tells whether it has work.
        return graph.pools.queued(pool).isEmpty() ? IDLE : LIVE;
      }
      // A time limit here is the runner's own, and ending by it is no way to pass.
      return sample.state == Thread.State.TIMED_WAITING || sample.isWaitingForOthers()
          ? IDLE
          : LIVE;
    }
    Object pool = record.pool();
    if (pool != null && record.task() == null && sample.state != Thread.State.BLOCKED) {
      if (!graph.pools.queued(pool).isEmpty() && PoolSnapshot.isBetweenTasks(sample)) {
        return LIVE;
      }
      // A queue of the program's own may get its tasks from anywhere.
      if (PoolSnapshot.isBetweenTasks(sample)
          && (sample.state == Thread.State.WAITING || !CodeOwner.hasProgram(sample.stack()))) {
        return JdkThreads.isInterrupted(sample.thread()) ? LIVE : IDLE;
      }
    }
    if (!sample.isWaitingForOthers()) {
      return LIVE;
    }
    if (sample.state == Thread.State.BLOCKED) {
      return graph.of(sample) == null ? LIVE : WAITING;
    }
    return record.isVirtual && sample.blocker != null ? WAITING : ofUntimedWait(sample);
  }

  private static Liveness ofUntimedWait(ThreadSample sample) {
    Activity activity = sample.checked() != null ? Activity.SIGNAL : ActivityClassifier.of(sample);
    if (sample.thread().getClass().getName().equals("java.util.concurrent.DelayScheduler")) {
      // It is woken past the hooks, so it is asked whether it has work.
      return JdkReflection.get(sample.thread(), "pending") == null ? IDLE : LIVE;
    }
    return switch (activity) {
      case INPUT_OUTPUT, PROCESS -> LIVE;
      case IDLE, SLEEP -> IDLE; // A sleep without a limit waits for nobody.
      default -> WAITING;
    };
  }

  /** Whether a runner or a tool waits for its own ends, on a thread that it may own. */
  public static boolean isRunnersWait(ThreadSample sample) {
    ThreadRecord record = sample.record;
    if (sample.state == Thread.State.BLOCKED
        || sample.state == Thread.State.RUNNABLE
        || !(record.origin == CodeOwner.RUNNER || record.runsTests() || record.isMain())) {
      return false;
    }
    CodeOwner actor = CodeOwner.actor(sample.stack());
    return actor != CodeOwner.PROGRAM && (actor != CodeOwner.JDK || record.task() == null);
  }
}
