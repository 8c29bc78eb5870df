package org.fuellock.agent.internal.detect;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.jspecify.annotations.Nullable;

/**
 * Holds a standstill or a starved pool back until a heap dump has shown that nothing else could end
 * it. Without a dump, only the program's own shutdown hook spares a standstill.
 */
final class SparedHangs {
  private final HeapDumps dumps;
  private final KeepAliveWaits keepAlive;

  // The threads of the hangs that were spared, and of those that were not.
  private final Set<ThreadSample> spared = Collections.newSetFromMap(new WeakHashMap<>());
  private final Set<ThreadSample> passed = Collections.newSetFromMap(new WeakHashMap<>());

  /** By the first thread that matters, when a hang was last spared. */
  private final Map<ThreadSample, Long> sparedAt = new WeakHashMap<>();

  /** The answer that the next snapshot is to confirm. */
  private @Nullable HeapAnswer pending;

  private boolean hasJustSpared;

  SparedHangs(HeapDumps dumps, KeepAliveWaits keepAlive) {
    this.dumps = dumps;
    this.keepAlive = keepAlive;
  }

  static boolean mayBeSpared(Hang hang, WaitForGraph graph) {
    return hang.isStandstill()
        || hang.core().stream()
            .map(graph::of)
            .anyMatch(edge -> edge != null && edge.activity() == Activity.QUEUED_TASK);
  }

  /** Returns the hangs that are to be reported now. Call it once for each snapshot. */
  List<Hang> withoutSpared(List<Hang> detected, WaitForGraph graph) {
    Set<ThreadSample> cleared = pending == null ? Set.of() : pending.confirmedBy(graph.snapshot);
    pending = null;
    List<Hang> hangs = new ArrayList<>();
    for (Hang hang : detected) {
      if (!mayBeSpared(hang, graph) || stands(hang, cleared, graph)) {
        hangs.add(hang);
      }
    }
    return hangs;
  }

  boolean isUndecided() {
    return pending != null;
  }

  private boolean stands(Hang hang, Set<ThreadSample> cleared, WaitForGraph graph) {
    if (passed.containsAll(hang.needed())) {
      return true;
    } else if (cleared.containsAll(hang.needed())) {
      passed.addAll(hang.needed());
      dumps.budget.refund();
      return true;
    }
    boolean inTest = hang.members().stream().anyMatch(LongWaits::isTestBody);
    List<ThreadSample> mattering = hang.isStandstill() ? mattering(hang) : hang.core();
    if (mattering.isEmpty()) {
      return true; // It holds nobody up, and gets no report.
    }
    long now = System.nanoTime();
    boolean wasSpared = spared.containsAll(hang.needed());
    boolean isDue =
        wasSpared
            ? dumps.budget.allowsRoutine(now) || (inTest && isRepeatDue(mattering.get(0), now))
            : !hasJustSpared || dumps.budget.allowsUrgent(now);
    if (pending != null || !isDue) {
      return false;
    }
    boolean isKeptAlive = mattering.stream().anyMatch(it -> keepAlive.includes(it, graph));
    HeapDumps.Questioning question =
        heap -> {
          HeapAnswer answer =
              hang.isStandstill()
                  ? heap.askOfStandstill(hang, mattering, isKeptAlive, inTest)
                  : heap.askOfStarvedPool(hang, inTest);
          hasJustSpared = answer.hung().isEmpty();
          if (hasJustSpared) {
            spared.addAll(hang.needed());
            sparedAt.put(mattering.get(0), System.nanoTime());
          } else {
            heap.nameObjects();
            pending = answer;
          }
        };
    return !dumps.ask(hang, graph, question)
        && !wasSpared
        && (inTest || !hang.isStandstill() || !hasOwnShutdownHook(hang));
  }

  /** What spared a test may soon be gone, so it is asked about again as its wait's age doubles. */
  private boolean isRepeatDue(ThreadSample first, long now) {
    long then = sparedAt.getOrDefault(first, first.sinceNanos);
    return now - then >= then - first.sinceNanos && dumps.budget.allowsRepeat(now);
  }

  /** Returns those for whose sake a standstill would be reported. */
  private static List<ThreadSample> mattering(Hang hang) {
    Predicate<ThreadSample> keepsJvmAlive = sample -> !sample.thread().isDaemon();
    return Stream.of(
            hang.core().stream().filter(LongWaits::isTestBody),
            hang.core().stream().filter(keepsJvmAlive.or(ThreadSample::isExiting)),
            hang.members().stream().filter(keepsJvmAlive.and(it -> !Liveness.isRunnersWait(it))))
        .map(Stream::toList)
        .filter(samples -> !samples.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private static boolean hasOwnShutdownHook(Hang hang) {
    OwnCode own = new OwnCode(hang.core());
    return JdkThreads.shutdownHooks().stream()
        .map(hook -> JdkThreads.body(hook).getClass())
        .anyMatch(type -> !CodeOwner.isJdk(type) && own.test(type.getName()));
  }
}
