package org.fuellock.agent.internal.detect;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.StuckWaits;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;

/**
 * Finds the hangs that the wait-for graph proves whatever other threads do: cycles, and waits for a
 * thread or task that is gone. It groups the waits that {@link StuckWaits} finds by their cause.
 */
final class DeadlockFinder {
  private final Map<ThreadSample, WaitEdge> waits = new LinkedHashMap<>();
  private final Set<ThreadSample> stuck;

  DeadlockFinder(WaitForGraph graph) {
    for (ThreadSample sample : graph.snapshot.samples()) {
      boolean endless =
          sample.isSettled()
              && (sample.state == Thread.State.RUNNABLE || sample.isWaitingForOthers());
      WaitEdge edge = endless ? graph.of(sample) : null;
      if (edge != null && !expectsRescue(sample, edge) && !Liveness.isRunnersWait(sample)) {
        waits.put(sample, edge);
      }
    }
    stuck = StuckWaits.among(waits);
  }

  /**
   * Programs use {@code lockInterruptibly} so that another thread can break a cycle, and have
   * {@code main} join itself to stay alive. These hang only if no other thread can run.
   */
  private static boolean expectsRescue(ThreadSample sample, WaitEdge edge) {
    if (sample.record.isMain() && edge.subject() == sample.thread()) {
      return true;
    }
    return sample.checked() == null
        && edge.subject() == sample.blocker
        && edge.activity().isLock()
        && sample.record.asksInterruptibly();
  }

  /** Sorts the stuck threads by where their first stuck targets lead. */
  List<Hang> hangs() {
    List<Hang> hangs = new ArrayList<>();
    Map<ThreadSample, Hang> placed = new HashMap<>();
    IdentityHashMap<Object, Hang> abandoned = new IdentityHashMap<>();
    // Many waiters may share one long list of targets.
    IdentityHashMap<List<ThreadSample>, ThreadSample> firstStuck = new IdentityHashMap<>();
    for (ThreadSample start : stuck) {
      Set<ThreadSample> path = new LinkedHashSet<>();
      ThreadSample at = start;
      while (!placed.containsKey(at) && path.add(at) && !edge(at).isAbandoned()) {
        at = firstStuck.computeIfAbsent(edge(at).targets(), this::firstStuck);
      }
      Hang hang =
          placed.containsKey(at)
              ? placed.get(at)
              : edge(at).isAbandoned() ? abandoned.get(edge(at).subject()) : null;
      if (hang == null) {
        List<ThreadSample> walked = new ArrayList<>(path);
        List<ThreadSample> core = walked.subList(walked.indexOf(at), walked.size());
        Set<ThreadSample> needed = withTargets(core);
        hang = new Hang(Hang.Proof.DEADLOCK, core, needed, new LinkedHashSet<>(needed));
        hangs.add(hang);
        if (edge(at).isAbandoned()) {
          abandoned.put(edge(at).subject(), hang);
        }
      }
      for (ThreadSample sample : path) {
        placed.put(sample, hang);
        hang.members().add(sample);
      }
    }
    return hangs;
  }

  private ThreadSample firstStuck(List<ThreadSample> targets) {
    return targets.stream().filter(stuck::contains).findFirst().orElseThrow();
  }

  private Set<ThreadSample> withTargets(List<ThreadSample> core) {
    Set<ThreadSample> members = new LinkedHashSet<>(core);
    Queue<ThreadSample> next = new ArrayDeque<>(members);
    Set<List<ThreadSample>> followed = Collections.newSetFromMap(new IdentityHashMap<>());
    for (ThreadSample sample = next.poll(); sample != null; sample = next.poll()) {
      if (followed.add(edge(sample).targets())) {
        edge(sample).targets().stream()
            .filter(stuck::contains)
            .filter(members::add)
            .forEach(next::add);
      }
    }
    return members;
  }

  private WaitEdge edge(ThreadSample sample) {
    return requireNonNull(waits.get(sample));
  }
}
