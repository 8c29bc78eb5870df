package org.fuellock.agent.internal.stall;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkFutures;
import org.fuellock.agent.internal.jdk.JdkMonitors;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.snapshot.PoolSnapshot;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;

/**
 * Notices a JVM that outlives {@code main} with nothing to do. It has something to do while it
 * takes connections, or while a thread that is no daemon uses the processor, runs the user's code
 * or has a task of the user's scheduled. A thread that is stalled, or loops for nothing, does not
 * count.
 */
final class ExitWatch {
  /** Idle event loops and timers stay below one part in so many of a processor. */
  private static final int IDLE_SHARE = 50;

  private boolean isQuiet;
  private long quietSince;
  private long processorNanosThen;

  /** Returns the threads that keep the JVM alive, if it has had nothing to do for the limit. */
  List<ThreadSample> lingering(
      WaitForGraph graph,
      ServerWaits server,
      Set<ThreadSample> stalled,
      long now,
      long limitNanos) {
    Collection<ThreadSample> all = graph.snapshot.samples();
    if (all.stream().anyMatch(sample -> sample.record.isMain() || sample.isExiting())) {
      return List.of();
    }
    List<ThreadSample> alive =
        all.stream()
            .filter(sample -> sample.record.origin != CodeOwner.JDK && !sample.thread().isDaemon())
            .toList();
    List<ThreadSample> able = alive.stream().filter(sample -> !stalled.contains(sample)).toList();
    long processorNanos =
        able.stream().mapToLong(one -> JdkMonitors.THREADS.getThreadCpuTime(one.record.id)).sum();
    boolean wasQuiet = isQuiet;
    isQuiet = able.stream().noneMatch(sample -> hasWork(sample, graph));
    if (!wasQuiet
        || !isQuiet
        || processorNanos - processorNanosThen
            > Math.max(limitNanos, now - quietSince) / IDLE_SHARE) {
      quietSince = now;
      processorNanosThen = processorNanos;
    }
    return now - quietSince < limitNanos || server.isServing()
        ? List.of()
        : alive.stream().filter(sample -> !endsByItself(sample, graph)).toList();
  }

  private static boolean hasWork(ThreadSample sample, WaitForGraph graph) {
    Object pool = sample.record.pool();
    boolean isTimed = sample.state == Thread.State.TIMED_WAITING;
    return sample.record.isTestBody()
        || (UserCode.innermost(sample.stack()) >= 0
            && !sample.takesTurns()
            && (isTimed || !sample.isSettled()))
        || (isTimed && StackFrames.has(sample.stack(), "java.util.TimerThread", "mainLoop"))
        || (pool != null && graph.pools.queued(pool).stream().anyMatch(ExitWatch::isUsers));
  }

  private static boolean isUsers(Object task) {
    return JdkFutures.captures(task).stream()
        .map(Object::getClass)
        .anyMatch(type -> !CodeOwner.isJdk(type) && UserCode.owns(type.getName()));
  }

  /** An idle worker with a keep-alive does. */
  private static boolean endsByItself(ThreadSample sample, WaitForGraph graph) {
    Object pool = sample.record.pool();
    return pool != null
        && sample.state == Thread.State.TIMED_WAITING
        && PoolSnapshot.isBetweenTasks(sample)
        && graph.pools.queued(pool).isEmpty();
  }
}
