package org.fuellock.agent.internal.detect;

import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.LongSupplier;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;

/**
 * Revises the hangs of the {@link HangDetector} by heap dumps: it takes out the {@link
 * SparedHangs}, and adds the {@link UnreachableWaits}. It also finds the names and the paths that
 * reports quote. An answer is acted on one snapshot later, if that confirms it.
 */
public final class HeapInspector {
  private final HeapDumps dumps;
  private final SparedHangs spared;
  private final UnreachableWaits unreachable;

  /** The threads of the deadlocks that have had their dump. */
  private final Set<ThreadSample> named = Collections.newSetFromMap(new WeakHashMap<>());

  /**
   * Prepares, and takes no dump.
   *
   * @param limit the most bytes of heap in use that are searched, or 0 for none
   */
  public HeapInspector(LongSupplier limit) {
    KeepAliveWaits keepAlive = new KeepAliveWaits();
    this.dumps = new HeapDumps(limit);
    this.spared = new SparedHangs(dumps, keepAlive);
    this.unreachable = new UnreachableWaits(dumps, keepAlive);
  }

  /** Takes the detector's hangs, and returns those that are to be reported. */
  public List<Hang> review(List<Hang> detected, WaitForGraph graph) {
    unreachable.confirm(graph);
    List<Hang> hangs = spared.withoutSpared(detected, graph);
    for (Hang hang : hangs) {
      if (!SparedHangs.mayBeSpared(hang, graph)) {
        name(hang, graph);
      }
    }
    if (!spared.isUndecided()) {
      Set<ThreadSample> reported = new HashSet<>();
      hangs.forEach(hang -> reported.addAll(hang.members()));
      unreachable.ask(reported, graph);
      hangs.addAll(unreachable.hangs(reported, graph));
    }
    return hangs;
  }

  /** Whether the next snapshot may confirm an answer. */
  public boolean isUndecided() {
    return spared.isUndecided() || unreachable.isUndecided();
  }

  /** Finds who could end the waits of these threads, for a stall warning that is due. */
  public void explain(Collection<ThreadSample> stuck, WaitForGraph graph) {
    List<ThreadSample> shown =
        stuck.stream()
            .limit(HeapDumps.MAX_NAMED)
            .flatMap(sample -> graph.chain(sample).stream())
            .distinct()
            .limit(HeapDumps.MAX_NAMED)
            .toList();
    List<ThreadSample> roots =
        shown.stream()
            .filter(it -> graph.of(it) == null && AwaitedObjects.areAllThatCanWake(it, graph))
            .toList();
    boolean hasObject = shown.stream().anyMatch(it -> AwaitedObjects.subjectOf(it, graph) != null);
    if (hasObject && dumps.budget.allowsUrgent(System.nanoTime())) {
      dumps.ask(
          shown,
          graph,
          heap -> {
            if (!roots.isEmpty()) {
              heap.askWhoCouldEnd(roots, /* findsAllHolders= */ true);
            }
            heap.nameObjects();
          });
    }
  }

  /**
   * Names the locks of a deadlock that is new, which is certain with or without a dump. One that
   * holds up no test gets none where tests run: its test could end before the report is out.
   */
  private void name(Hang hang, WaitForGraph graph) {
    boolean canWait =
        hang.members().stream().anyMatch(LongWaits::isTestBody) || !LongWaits.hasTests(graph);
    if (canWait
        && named.addAll(hang.core())
        && hang.members().stream().anyMatch(sample -> awaitsLock(sample, graph))
        && dumps.ask(hang, graph, HeapQuestions::nameObjects)) {
      dumps.budget.refund();
    }
  }

  private static boolean awaitsLock(ThreadSample sample, WaitForGraph graph) {
    WaitEdge edge = graph.of(sample);
    return edge != null && edge.activity().isLock() && sample.checked() == null;
  }
}
