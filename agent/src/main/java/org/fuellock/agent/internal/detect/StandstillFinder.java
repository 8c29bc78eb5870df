package org.fuellock.agent.internal.detect;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.loopanalysis.BusyWait;
import org.fuellock.agent.internal.loopanalysis.PollTrait;
import org.fuellock.agent.internal.snapshot.JvmSnapshot;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.jspecify.annotations.Nullable;

/**
 * Finds a <b>standstill</b>: a snapshot in which no thread of the program can ever run again. That
 * covers the waits which have no edge in the wait-for graph, such as those on latches and queues.
 */
final class StandstillFinder {
  private StandstillFinder() {}

  /** Its core is the threads that wait, and its members include those that are idle. */
  static @Nullable Hang find(WaitForGraph graph) {
    if (!graph.snapshot.isComplete
        || graph.snapshot.samples().stream().anyMatch(sample -> isPlainlyLive(sample, graph))) {
      return null;
    }
    List<ThreadSample> waiting = new ArrayList<>();
    Set<ThreadSample> members = new LinkedHashSet<>();
    for (ThreadSample sample : graph.snapshot.samples()) {
      Liveness liveness = Liveness.of(sample, graph);
      if (liveness == Liveness.LIVE || (liveness != Liveness.IGNORED && !sample.isSettled())) {
        return null;
      }
      if (liveness != Liveness.IGNORED) {
        members.add(sample);
      }
      if (liveness == Liveness.WAITING) {
        waiting.add(sample);
      }
    }
    return waiting.stream().anyMatch(sample -> mayBeServed(graph.of(sample), members))
            || mayBusyWaitSucceed(members)
            || ToolThreads.mayServe(waiting, graph.snapshot)
        ? null
        : new Hang(Hang.Proof.STANDSTILL, waiting, members, members);
  }

  /** Whether all the program's threads have come to wait without limit, some only just now. */
  static boolean isForming(JvmSnapshot snapshot) {
    boolean fresh = false;
    for (ThreadSample sample : snapshot.samples()) {
      if (sample.record.origin == CodeOwner.PROGRAM) {
        if (sample.state != Thread.State.WAITING && !sample.takesTurns()) {
          return false;
        }
        fresh |= !sample.isSettled();
      }
    }
    return fresh;
  }

  /** Spares a running program the stack traces of its threads. */
  private static boolean isPlainlyLive(ThreadSample sample, WaitForGraph graph) {
    if (sample.record.origin != CodeOwner.PROGRAM) {
      return false;
    }
    if (!sample.isSettled() || sample.loop() != null) {
      return !sample.isSettled();
    }
    Object pool = sample.record.pool();
    boolean timed =
        sample.state == Thread.State.TIMED_WAITING
            && sample.checked() == null
            && !sample.record.runsTests();
    return (timed
            && (pool == null
                || sample.record.task() != null
                || !graph.pools.queued(pool).isEmpty()))
        || (sample.state == Thread.State.RUNNABLE && graph.of(sample) == null);
  }

  /** A busy-wait may yet catch a lock that another lets go for a moment, or see a worker end. */
  private static boolean mayBusyWaitSucceed(Set<ThreadSample> members) {
    List<ThreadSample> togglers =
        members.stream().filter(sample -> has(sample, PollTrait.TOGGLES_LOCK)).limit(2).toList();
    boolean ends = members.stream().anyMatch(StandstillFinder::endsByItself);
    return members.stream()
        .anyMatch(
            sample ->
                (has(sample, PollTrait.ASKS_THREAD) && ends)
                    || (has(sample, PollTrait.ASKS_LOCK)
                        && togglers.stream().anyMatch(other -> other != sample)));
  }

  private static boolean has(ThreadSample sample, PollTrait trait) {
    BusyWait loop = sample.loop();
    return loop != null && loop.has(trait);
  }

  /** An idle worker does, when its keep-alive is over. */
  private static boolean endsByItself(ThreadSample member) {
    return member.state == Thread.State.TIMED_WAITING && !member.takesTurns();
  }

  /** A housekeeper may be a target, and so may a busy-wait that holds the lock only at times. */
  private static boolean mayBeServed(@Nullable WaitEdge edge, Set<ThreadSample> members) {
    return edge != null
        && !edge.needsOnlyOne()
        && edge.targets().stream()
            .allMatch(
                target ->
                    !members.contains(target)
                        || endsByItself(target)
                        || (edge.activity().isLock() && has(target, PollTrait.TOGGLES_LOCK)))
        && !edge.isAbandoned();
  }
}
