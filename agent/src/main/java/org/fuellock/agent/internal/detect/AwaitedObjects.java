package org.fuellock.agent.internal.detect;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadPoolExecutor;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.jdk.JdkMonitors.Monitor;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.PoolSnapshot;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.jspecify.annotations.Nullable;

/**
 * Tells through which objects a thread's wait can be ended, besides through the thread itself. In
 * any doubt it names none, and a search of the heap then takes that thread to run.
 */
final class AwaitedObjects {
  private AwaitedObjects() {}

  /** Whether nothing but another thread's use of those objects, or an interrupt, ends its wait. */
  static boolean areAllThatCanWake(ThreadSample sample, WaitForGraph graph) {
    if (!sample.isSettled()
        || sample.takesTurns()
        || !sample.isWaitingForOthers()
        || Liveness.isRunnersWait(sample)) {
      return false;
    }
    Liveness liveness = Liveness.of(sample, graph);
    // A fork-join pool wakes its idle workers past the hooks, so they may have run unseen.
    boolean isIdleWorker =
        liveness == Liveness.IDLE
            && sample.record.pool() instanceof ThreadPoolExecutor
            && PoolSnapshot.isBetweenTasks(sample);
    return (isIdleWorker || (liveness == Liveness.WAITING && !isEndedByCollector(sample, graph)))
        && !of(sample, graph).isEmpty();
  }

  /** Returns none for a bare park, which may end for no reason, and for a busy-wait. */
  static List<Object> of(ThreadSample sample, WaitForGraph graph) {
    List<Object> objects = new ArrayList<>(2);
    WaitEdge edge = graph.of(sample);
    if (sample.takesTurns()) {
      return objects;
    } else if (sample.state == Thread.State.BLOCKED || sample.record.awaited() instanceof Thread) {
      // The holder of a monitor or the joined thread ends the wait by running, and needs no object.
      if (edge != null) {
        edge.targets().forEach(target -> objects.add(target.thread()));
      }
    } else {
      Object subject = subjectOf(sample, graph);
      // Anybody can get a string back from intern().
      if (subject != null && !(subject instanceof String)) {
        objects.add(subject);
        if (sample.blocker != null && sample.blocker != subject) {
          objects.add(sample.blocker);
        }
      }
    }
    ThreadGroup group = objects.isEmpty() ? null : JdkThreads.programsGroup(sample.thread());
    if (group != null) {
      objects.add(group); // Whoever was given it can interrupt all its threads.
    }
    return objects;
  }

  /** Returns the future, synchronizer or monitor that a report names, if that is known. */
  static @Nullable Object subjectOf(ThreadSample sample, WaitForGraph graph) {
    Object awaited = sample.record.awaited();
    WaitEdge edge = graph.of(sample);
    if (sample.takesTurns() || awaited instanceof Thread || sample.state == Thread.State.RUNNABLE) {
      return null;
    } else if (edge != null && JdkLocks.isLock(edge.subject())) {
      return edge.subject();
    } else if (sample.state != Thread.State.BLOCKED && !isInObjectWait(sample)) {
      return awaited != null ? awaited : sample.blocker;
    }
    // The JVM tells only a monitor's class and hash. The thread that entered it has recorded it.
    Monitor monitor = sample.awaitedMonitor();
    ThreadSample holder = edge == null || edge.isAbandoned() ? sample : edge.targets().get(0);
    return monitor == null ? null : holder.record.holds.monitor(monitor.type(), monitor.hash());
  }

  /** Goes by the stack: a thread that joins a future may run its stages, and wait in one. */
  private static boolean isInObjectWait(ThreadSample sample) {
    return !(sample.record.isVirtual && sample.blocker != null)
        && !sample.stack().isEmpty()
        && sample.stack().get(0).getClassName().equals("java.lang.Object");
  }

  /** It fills a {@code ReferenceQueue}, and has a pool that was lost shut down. */
  private static boolean isEndedByCollector(ThreadSample sample, WaitForGraph graph) {
    if (sample.record.awaited() instanceof Thread joined) {
      ThreadSample target = graph.snapshot.of(joined);
      return target != null && PoolSnapshot.isBetweenTasks(target);
    }
    // Liveness has looked at the stack of a platform thread. A crowd's stacks are costly.
    return sample.record.isVirtual
        && JdkLocks.syncOfCondition(sample.blocker) != null
        && ActivityClassifier.of(sample) == Activity.IDLE;
  }
}
