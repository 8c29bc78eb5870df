package org.fuellock.agent.internal.detect;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.fuellock.agent.internal.snapshot.JvmSnapshot;
import org.fuellock.agent.internal.snapshot.ThreadSample;

/**
 * What a heap dump says of some waiting threads, and which threads it took to be waiting.
 *
 * <p>Threads run between a snapshot and its dump. One that was woken meanwhile was wrongly taken to
 * wait, and what it holds was not counted. So the answer stands only if the next snapshot finds all
 * of them in the same waits still. Samples are held weakly, since they refer to the program's
 * objects; one that has gone was of a thread that has left its wait.
 */
final class HeapAnswer {
  private final Set<ThreadSample> hung = Collections.newSetFromMap(new WeakHashMap<>());
  private final Set<ThreadSample> assumed = Collections.newSetFromMap(new WeakHashMap<>());
  private final int assumedCount;

  HeapAnswer(Collection<ThreadSample> hung, Collection<ThreadSample> assumedWaiting) {
    this.hung.addAll(hung);
    this.assumed.addAll(assumedWaiting);
    this.assumedCount = assumed.size();
  }

  /** Returns the answer that somebody could end the waits. */
  static HeapAnswer noHang() {
    return new HeapAnswer(List.of(), List.of());
  }

  Set<ThreadSample> hung() {
    return hung;
  }

  /** Returns the hung threads if the next snapshot confirms the answer, and else none. */
  Set<ThreadSample> confirmedBy(JvmSnapshot next) {
    long unmoved =
        assumed.stream()
            .filter(sample -> next.byId(sample.record.id) == sample && sample.isWaitingForOthers())
            .count();
    return unmoved == assumedCount ? hung : Set.of();
  }
}
