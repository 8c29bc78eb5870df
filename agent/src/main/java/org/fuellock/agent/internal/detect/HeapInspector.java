package org.fuellock.agent.internal.detect;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.detect.Hang.Proof;
import org.fuellock.agent.internal.heap.DumpFolder;
import org.fuellock.agent.internal.heap.HeapDump;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.jspecify.annotations.Nullable;

/**
 * Decides when the heap is dumped, and what follows from the {@link HeapQuestions}. It adds the
 * waits that nobody can end to the hangs of the {@link HangDetector}, and holds a standstill or a
 * starved pool back until a dump has shown that nothing else could end it.
 *
 * <p>An answer is acted on one snapshot later, if that confirms it. Without a dump, as under {@code
 * fuellock.heap=off}, no hang is added, and only a program's own shutdown hook spares it.
 */
public final class HeapInspector {
  private interface Questioning {
    void ask(HeapQuestions heap) throws IOException;
  }

  /** Of a crowd, only so many get names, and fewer get evidence. */
  private static final int MAX_NAMED = 64;

  private static final int MAX_EXPLAINED = 8;

  private final LongSupplier limit;
  private final LongWaits longWaits = new LongWaits();
  private final DumpBudget budget = new DumpBudget(System.nanoTime());

  /** The threads of the hangs that were held back, and spared; and of those that were passed on. */
  private final Set<ThreadSample> spared = weakSet();

  private final Set<ThreadSample> passed = weakSet();

  /** The threads that wait, in the end, for what nobody can reach. */
  private final Set<ThreadSample> unreachable = weakSet();

  // The answers of the last look, which this one is to confirm.
  private @Nullable HeapAnswer onHang;
  private @Nullable HeapAnswer onLongWaits;

  private boolean hasJustSpared;
  private boolean hasSaidTooLarge;

  /**
   * Prepares, and takes no dump.
   *
   * @param limit the most bytes of heap in use that are searched, or 0 for none
   */
  public HeapInspector(LongSupplier limit) {
    this.limit = limit;
  }

  /** Takes the detector's hangs, and returns those that are to be reported. */
  public List<Hang> review(List<Hang> detected, WaitForGraph graph) {
    Set<ThreadSample> cleared = confirmed(onHang, graph);
    if (unreachable.addAll(confirmed(onLongWaits, graph))) {
      budget.refund();
    }
    onHang = null;
    onLongWaits = null;
    List<Hang> hangs = new ArrayList<>();
    for (Hang hang : detected) {
      if (!mayBeSpared(hang, graph)) {
        name(hang, graph);
        hangs.add(hang);
      } else if (stands(hang, cleared, graph)) {
        hangs.add(hang);
      }
    }
    if (onHang == null) {
      Set<ThreadSample> reported = new HashSet<>();
      hangs.forEach(hang -> reported.addAll(hang.members()));
      askOfLongWaits(reported, graph);
      hangs.addAll(unreachableWaits(reported, graph));
    }
    return hangs;
  }

  /** Whether the next snapshot may confirm an answer. */
  public boolean isUndecided() {
    return onHang != null || onLongWaits != null;
  }

  /** Finds who could end the waits of these threads, for a stall warning that is due. */
  public void explain(Collection<ThreadSample> stuck, WaitForGraph graph) {
    List<ThreadSample> shown =
        stuck.stream()
            .limit(MAX_NAMED)
            .flatMap(sample -> graph.chain(sample).stream())
            .distinct()
            .limit(MAX_NAMED)
            .toList();
    List<ThreadSample> roots =
        shown.stream()
            .filter(it -> graph.of(it) == null && AwaitedObjects.areAllThatCanWake(it, graph))
            .toList();
    boolean hasObject = shown.stream().anyMatch(it -> AwaitedObjects.subjectOf(it, graph) != null);
    if (hasObject && budget.allowsUrgent(System.nanoTime())) {
      dump(
          graph,
          List.of(),
          shown,
          heap -> {
            if (!roots.isEmpty()) {
              heap.askWhoCouldEnd(roots, MAX_EXPLAINED, /* findsAllHolders= */ true);
            }
            heap.nameObjects();
          });
    }
  }

  private static Set<ThreadSample> confirmed(@Nullable HeapAnswer answer, WaitForGraph graph) {
    if (answer == null || !answer.isConfirmedBy(graph.snapshot)) {
      return Set.of();
    }
    return answer.hung();
  }

  private static boolean mayBeSpared(Hang hang, WaitForGraph graph) {
    return hang.isStandstill()
        || hang.core().stream()
            .map(graph::of)
            .anyMatch(edge -> edge != null && edge.activity() == Activity.QUEUED_TASK);
  }

  /**
   * Names the locks of a deadlock that is new, which is certain with or without a dump. One that
   * holds up no test gets none where tests run: its test could end before the report is out.
   */
  private void name(Hang hang, WaitForGraph graph) {
    boolean canWait =
        hang.members().stream().anyMatch(HeapInspector::isTestBody) || !LongWaits.hasTests(graph);
    if (canWait && passed.addAll(hang.core())) {
      List<ThreadSample> shown = shown(hang);
      if (shown.stream().anyMatch(sample -> awaitsLock(sample, graph))
          && dump(graph, List.of(), shown, HeapQuestions::nameObjects)) {
        budget.refund();
      }
    }
  }

  private static boolean awaitsLock(ThreadSample sample, WaitForGraph graph) {
    WaitEdge edge = graph.of(sample);
    return edge != null && edge.activity().isLock() && sample.checked() == null;
  }

  /** Whether a standstill or a starved pool is to be reported now. */
  private boolean stands(Hang hang, Set<ThreadSample> cleared, WaitForGraph graph) {
    if (passed.containsAll(hang.needed())) {
      return true;
    } else if (cleared.containsAll(hang.needed())) {
      passed.addAll(hang.needed());
      budget.refund();
      return true;
    }
    boolean inTest = hang.members().stream().anyMatch(HeapInspector::isTestBody);
    List<ThreadSample> mattering = hang.isStandstill() ? mattering(hang) : hang.core();
    if (mattering.isEmpty()) {
      return true; // It holds nobody up, and gets no report.
    }
    long now = System.nanoTime();
    boolean wasSpared = spared.containsAll(hang.needed());
    boolean isDue =
        wasSpared ? budget.allowsRoutine(now) : !hasJustSpared || budget.allowsUrgent(now);
    if (onHang != null || !isDue) {
      return false;
    }
    Questioning question =
        heap -> {
          HeapAnswer answer =
              hang.isStandstill()
                  ? heap.askOfStandstill(hang, mattering, inTest)
                  : heap.askOfStarvedPool(hang, inTest);
          hasJustSpared = answer.hung().isEmpty();
          if (hasJustSpared) {
            spared.addAll(hang.needed());
          } else {
            heap.nameObjects();
            onHang = answer;
          }
        };
    return !dump(graph, hang.needed(), shown(hang), question)
        && !wasSpared
        && (inTest || !hang.isStandstill() || !hasOwnShutdownHook(hang));
  }

  /** Returns those for whose sake a standstill would be reported. */
  private static List<ThreadSample> mattering(Hang hang) {
    Predicate<ThreadSample> keepsJvmAlive = sample -> !sample.thread().isDaemon();
    return Stream.of(
            hang.core().stream().filter(HeapInspector::isTestBody),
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

  private void askOfLongWaits(Set<ThreadSample> reported, WaitForGraph graph) {
    long now = System.nanoTime();
    if (!isOn() || !budget.allowsUrgent(now)) {
      return;
    }
    boolean isRoutine = budget.allowsRoutine(now);
    List<ThreadSample> waits = longWaits.find(graph, /* onlyTests= */ !isRoutine, now);
    waits.removeIf(
        sample ->
            reported.contains(sample)
                || unreachable.contains(sample)
                || longWaits.keepsJvmAlive(sample, graph));
    if (isRoutine
        ? waits.isEmpty()
        : waits.stream().noneMatch(it -> longWaits.isUrgent(it, graph, now))) {
      return;
    }
    Set<ThreadSample> asked = new LinkedHashSet<>();
    waits.forEach(sample -> asked.add(graph.root(sample)));
    waits.forEach(sample -> asked.addAll(graph.chain(sample)));
    List<ThreadSample> all = List.copyOf(asked);
    Questioning question =
        heap -> {
          longWaits.noteAsked(waits, graph, now);
          HeapAnswer answer = heap.askWhoCouldEnd(all, MAX_EXPLAINED, /* findsAllHolders= */ false);
          if (!answer.hung().isEmpty()) {
            heap.nameObjects();
            onLongWaits = answer;
          }
        };
    dump(graph, List.of(), all.subList(0, Math.min(all.size(), MAX_NAMED)), question);
  }

  /**
   * Returns a hang for each test, or one for all other threads. A test that waits behind another
   * gets none, since freeing that one may free it.
   */
  private List<Hang> unreachableWaits(Set<ThreadSample> reported, WaitForGraph graph) {
    if (unreachable.isEmpty()) {
      return List.of();
    }
    List<ThreadSample> hung =
        graph.snapshot.samples().stream()
            .filter(sample -> unreachable.contains(sample) && !reported.contains(sample))
            .filter(sample -> unreachable.containsAll(graph.chain(sample)))
            .toList();
    if (hung.isEmpty() || LongWaits.hasTests(graph)) {
      return hung.stream()
          .filter(HeapInspector::isTestBody)
          .map(graph::chain)
          .filter(chain -> chain.stream().skip(1).noneMatch(HeapInspector::isTestBody))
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

  private static List<ThreadSample> shown(Hang hang) {
    return Stream.concat(hang.core().stream(), hang.members().stream())
        .distinct()
        .limit(MAX_NAMED)
        .toList();
  }

  private static boolean isTestBody(ThreadSample sample) {
    return sample.record.isTestBody();
  }

  private boolean isOn() {
    return Feature.HEAP.isOn() && limit.getAsLong() > 0;
  }

  /** Returns false if no dump can be had, now or ever. */
  private boolean dump(
      WaitForGraph graph,
      Collection<ThreadSample> asked,
      List<ThreadSample> named,
      Questioning question) {
    if (!isOn() || isTooLarge()) {
      return false;
    }
    long begin = System.nanoTime();
    long pause = -1;
    try (HeapQuestions heap = new HeapQuestions(graph, asked, named)) {
      pause = heap.pauseNanos();
      question.ask(heap);
    } catch (ClosedByInterruptException e) {
      // A program may interrupt every thread that it can find. The question is asked again.
    } catch (IOException | RuntimeException | LinkageError | InternalError | OutOfMemoryError e) {
      if (!DumpFolder.isJvmEnding()) {
        Feature.HEAP.fail(e);
        Feature.announceFailures(StandardError::print); // Now, since a halt may follow.
        return false;
      }
    } finally {
      long end = System.nanoTime();
      budget.charge(begin, pause < 0 ? end - begin : pause, end);
    }
    return true;
  }

  private boolean isTooLarge() {
    long used = HeapDump.heapInUse();
    boolean isTooLarge = used > limit.getAsLong();
    if (isTooLarge && !hasSaidTooLarge) {
      hasSaidTooLarge = true;
      StandardError.print(
          ("the search of the heap for who could end a wait was skipped: " + (used >> 20))
              + " MB are in use, which is more than fuellock.heap allows.");
    }
    return isTooLarge;
  }

  private static Set<ThreadSample> weakSet() {
    return Collections.newSetFromMap(new WeakHashMap<>());
  }
}
