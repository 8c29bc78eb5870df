package org.fuellock.agent.internal.waitgraph;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Predicate;
import org.fuellock.agent.internal.jdk.JdkMonitors.EnteredMonitor;
import org.fuellock.agent.internal.jdk.JdkMonitors.Monitor;
import org.fuellock.agent.internal.jdk.JdkPools;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.loopanalysis.BusyWait;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.CheckedWait;
import org.fuellock.agent.internal.snapshot.JvmSnapshot;
import org.fuellock.agent.internal.snapshot.PoolSnapshot;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.jspecify.annotations.Nullable;

/**
 * The wait-for graph of one snapshot. An edge is added only when it is certain, so a wait on a
 * latch or a queue, which any thread could end, has none. Edges are inferred on first use.
 */
public final class WaitForGraph {

  public final JvmSnapshot snapshot;
  public final PoolSnapshot pools;

  private final LockWaits locks;
  private final TaskWaits tasks;
  private final ClassInitWaits classes;
  private final @Nullable WaitEdge[] edges;
  private final BitSet inferred = new BitSet();
  private @Nullable Map<Monitor, ThreadSample> monitorOwners;
  private @Nullable List<ThreadSample> mounted;

  public WaitForGraph(JvmSnapshot snapshot) {
    this.snapshot = snapshot;
    this.edges = new WaitEdge[snapshot.samples().size()];
    this.pools = new PoolSnapshot(snapshot);
    this.locks = new LockWaits(snapshot);
    this.tasks = new TaskWaits(snapshot, pools);
    this.classes = new ClassInitWaits(snapshot);
  }

  /** Returns the edge out of a thread of the snapshot, if any. A timed wait has one too. */
  public @Nullable WaitEdge of(ThreadSample sample) {
    if (!inferred.get(sample.index())) {
      edges[sample.index()] = infer(sample);
      inferred.set(sample.index());
    }
    return edges[sample.index()];
  }

  /** Returns the thread, the first that it waits for, and so on, until that ends or repeats. */
  public List<ThreadSample> chain(ThreadSample first) {
    return chain(first, any -> true);
  }

  /** The same, through only the threads that pass. */
  public List<ThreadSample> chain(ThreadSample first, Predicate<ThreadSample> passes) {
    Set<ThreadSample> chain = new LinkedHashSet<>();
    for (ThreadSample at = first; at != null && chain.add(at); ) {
      WaitEdge edge = of(at);
      at = edge == null ? null : edge.targets().stream().filter(passes).findFirst().orElse(null);
    }
    return new ArrayList<>(chain);
  }

  /** Returns the end of that chain. */
  public ThreadSample root(ThreadSample first) {
    List<ThreadSample> chain = chain(first);
    return chain.get(chain.size() - 1);
  }

  private @Nullable WaitEdge infer(ThreadSample sample) {
    CheckedWait checked = sample.checked();
    if (sample.loop() != null) {
      return null;
    }
    if (checked != null) {
      Activity activity =
          checked.isLock()
              ? Activity.LOCK
              : checked.subject().isEmpty() ? Activity.JOIN : Activity.SIGNAL;
      return WaitEdge.of(activity, checked, snapshot.byId(checked.targetId()));
    }
    if (sample.state == Thread.State.BLOCKED) {
      Monitor monitor = sample.awaitedMonitor();
      return monitor == null
          ? null
          : WaitEdge.of(Activity.MONITOR, monitor, owner(sample, monitor));
    }
    if (sample.state == Thread.State.RUNNABLE) {
      boolean unmounted = sample.record.isVirtual && JdkThreads.carrierOf(sample.thread()) == null;
      return unmounted ? carrierWait(sample) : classes.of(sample);
    }
    if (sample.record.awaited() instanceof Thread joined) {
      return WaitEdge.of(Activity.JOIN, joined, snapshot.of(joined));
    }
    WaitEdge edge = locks.of(sample);
    return edge != null ? edge : tasks.of(sample);
  }

  /** The JVM names an owner only if that is a platform thread. */
  private @Nullable ThreadSample owner(ThreadSample blocked, Monitor monitor) {
    ThreadSample named =
        blocked.info() == null || blocked.record.isVirtual
            ? null
            : snapshot.byId(blocked.info().getLockOwnerId());
    if (named != null || (!blocked.record.isVirtual && snapshot.virtualStarts == 0)) {
      return named;
    }
    if (monitorOwners == null) {
      monitorOwners = new HashMap<>();
      for (ThreadSample sample : snapshot.samples()) {
        for (EnteredMonitor held :
            sample.isSettled() ? sample.monitors().held() : List.<EnteredMonitor>of()) {
          if (!held.monitor().equals(sample.monitors().awaited())) {
            monitorOwners.putIfAbsent(held.monitor(), sample);
          }
        }
      }
    }
    return monitorOwners.get(monitor);
  }

  /** A virtual thread that is ready to run needs any one carrier. */
  private @Nullable WaitEdge carrierWait(ThreadSample ready) {
    if (mounted == null) {
      mounted = new ArrayList<>();
      for (ThreadSample sample : snapshot.samples()) {
        BusyWait loop = sample.loop();
        boolean keepsIt = loop == null || !loop.pauses();
        if (sample.record.isVirtual
            && sample.isSettled()
            && keepsIt
            && JdkThreads.carrierOf(sample.thread()) != null) {
          mounted.add(sample);
        }
      }
    }
    Object scheduler = JdkThreads.schedulerOf(ready.thread());
    boolean allTaken =
        scheduler instanceof ForkJoinPool
            && mounted.size() >= JdkPools.size(scheduler)
            && !JdkPools.canGrow(scheduler);
    return allTaken ? WaitEdge.ofAny(Activity.CARRIER, scheduler, mounted, null) : null;
  }
}
