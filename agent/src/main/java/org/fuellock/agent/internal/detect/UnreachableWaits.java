package org.fuellock.agent.internal.detect;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import org.fuellock.agent.internal.detect.Hang.Proof;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.jspecify.annotations.Nullable;

/** Asks a heap dump about the {@link LongWaits}, and makes hangs of those that nobody can end. */
final class UnreachableWaits {
  private final HeapDumps dumps;
  private final KeepAliveWaits keepAlive;
  private final LongWaits longWaits = new LongWaits();

  /** The threads that wait, in the end, for what nobody can reach. */
  private final Set<ThreadSample> unreachable = Collections.newSetFromMap(new WeakHashMap<>());

  /** The answer that the next snapshot is to confirm. */
  private @Nullable HeapAnswer pending;

  UnreachableWaits(HeapDumps dumps, KeepAliveWaits keepAlive) {
    this.dumps = dumps;
    this.keepAlive = keepAlive;
  }

  /** Call it first for each snapshot. */
  void confirm(WaitForGraph graph) {
    if (pending != null && unreachable.addAll(pending.confirmedBy(graph.snapshot))) {
      dumps.budget.refund();
    }
    pending = null;
  }

  boolean isUndecided() {
    return pending != null;
  }

  /** Takes a dump if one is due. It leaves out the threads that are in other hangs. */
  void ask(Set<ThreadSample> reported, WaitForGraph graph) {
    long now = System.nanoTime();
    DumpBudget budget = dumps.budget;
    boolean hasTests = LongWaits.hasTests(graph);
    if (!dumps.arePossible(graph)
        || !(hasTests ? budget.allowsUrgent(now) : budget.allowsRoutine(now))) {
      return;
    }
    Predicate<ThreadSample> needsNoAnswer =
        sample ->
            reported.contains(sample)
                || unreachable.contains(sample)
                || (!hasTests && keepAlive.includes(graph.root(sample), graph));
    List<ThreadSample> due = LongWaits.find(graph, /* onlyLong= */ true, now);
    due.removeIf(needsNoAnswer);
    boolean mayRepeat = budget.allowsRepeat(now);
    if (due.stream().noneMatch(it -> !hasTests || longWaits.isDue(it, mayRepeat, graph, now))) {
      return;
    }
    // The next dump may be far off, so this one also answers for the younger waits.
    List<ThreadSample> waits = LongWaits.find(graph, /* onlyLong= */ false, now);
    waits.removeIf(needsNoAnswer);
    Set<ThreadSample> asked = new LinkedHashSet<>();
    waits.forEach(sample -> asked.add(graph.root(sample)));
    waits.forEach(sample -> asked.addAll(graph.chain(sample)));
    List<ThreadSample> all = List.copyOf(asked);
    dumps.ask(
        all,
        graph,
        heap -> {
          longWaits.noteAsked(due, graph, now);
          HeapAnswer answer = heap.askWhoCouldEnd(all, /* findsAllHolders= */ false);
          if (!answer.hung().isEmpty()) {
            heap.nameObjects();
            pending = answer;
          }
        });
  }

  /**
   * Returns a hang for each test, or one for all other threads. A test that waits behind another
   * gets none, since freeing that one may free it.
   */
  List<Hang> hangs(Set<ThreadSample> reported, WaitForGraph graph) {
    if (unreachable.isEmpty()) {
      return List.of();
    }
    long now = System.nanoTime();
    List<ThreadSample> hung =
        graph.snapshot.samples().stream()
            .filter(sample -> unreachable.contains(sample) && !reported.contains(sample))
            .filter(sample -> unreachable.containsAll(graph.chain(sample)))
            .filter(sample -> LongWaits.isLong(sample, graph, now))
            .toList();
    if (hung.isEmpty() || LongWaits.hasTests(graph)) {
      return hung.stream()
          .filter(LongWaits::isTestBody)
          .map(graph::chain)
          .filter(chain -> chain.stream().skip(1).noneMatch(LongWaits::isTestBody))
          .map(chain -> unreachableWait(chain, chain))
          .toList();
    }
    ThreadSample first =
        hung.stream().filter(it -> it.record.isMain()).findAny().orElse(hung.get(0));
    return List.of(unreachableWait(graph.chain(first), hung));
  }

  private static Hang unreachableWait(List<ThreadSample> chain, List<ThreadSample> members) {
    return new Hang(
        Proof.UNREACHABLE, chain, new LinkedHashSet<>(chain), new LinkedHashSet<>(members));
  }
}
