package org.fuellock.agent.internal.detect;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fuellock.agent.internal.loopanalysis.BusyWait;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;

/**
 * Confirms hangs by finding them in two successive snapshots.
 *
 * <p>Threads are read one by one while others run, so one snapshot may show a state that never
 * existed. But if the next has the same {@link ThreadSample}s, none of those threads ran in
 * between, and only they could have changed what was read of them. So a hang that is found twice is
 * real, however short or long the time between. A sample shows a wake-up that is still on its way.
 *
 * <p>A thread in a busy-wait does run. It counts once it has taken a whole turn after the first
 * snapshot: it has then read all that the others wrote, and stayed in its loop.
 */
public final class HangDetector {

  // The members of the last snapshot's hangs, each with its turns when it was first found in one.
  private final Map<ThreadSample, Long> inDeadlocks = new HashMap<>();
  private final Map<ThreadSample, Long> inStandstill = new HashMap<>();

  private boolean undecided;

  /** Returns the certain hangs. If there are deadlocks, a standstill around them comes last. */
  public List<Hang> detect(WaitForGraph graph) {
    undecided = false;
    List<Hang> deadlocks = new ArrayList<>(new DeadlockFinder(graph).hangs());
    // Checked mode throws in a thread of a cycle that it can see whole, and that one goes on.
    boolean resolves =
        deadlocks.removeIf(
            hang -> hang.core().stream().allMatch(sample -> sample.checked() != null));
    List<Hang> certain = confirm(deadlocks, inDeadlocks);
    Hang standstill = resolves || undecided ? null : StandstillFinder.find(graph);
    certain.addAll(confirm(standstill == null ? List.of() : List.of(standstill), inStandstill));
    undecided |= standstill == null && StandstillFinder.isForming(graph.snapshot);
    return certain;
  }

  /** Whether the last snapshot had, or nearly had, a hang that the next may confirm. */
  public boolean isUndecided() {
    return undecided;
  }

  private List<Hang> confirm(List<Hang> hangs, Map<ThreadSample, Long> candidates) {
    List<Hang> certain = new ArrayList<>();
    Map<ThreadSample, Long> next = new HashMap<>();
    for (Hang hang : hangs) {
      // Threads that keep arriving behind a deadlock must not put its report off for ever.
      Set<ThreadSample> confirmed = new LinkedHashSet<>();
      for (ThreadSample sample : hang.members()) {
        Long first = candidates.get(sample);
        BusyWait loop = sample.loop();
        if (first == null && loop != null) {
          loop.requestCheck();
        }
        next.put(sample, first == null ? sample.turns() : first);
        if (first != null
            && sample.turns() - first >= sample.turnsToShow()
            && (loop == null || !loop.needsCheck())) {
          confirmed.add(sample);
        }
      }
      if (confirmed.containsAll(hang.needed())) {
        certain.add(new Hang(hang.proof(), hang.core(), hang.needed(), confirmed));
      } else {
        undecided = true;
      }
    }
    candidates.clear();
    candidates.putAll(next);
    return certain;
  }
}
