package org.fuellock.agent.internal.explain;

import java.util.List;
import org.fuellock.agent.internal.jdk.Futures;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.agent.internal.trail.History;
import org.fuellock.agent.internal.trail.Losses;
import org.fuellock.agent.internal.trail.Losses.Entry;
import org.fuellock.agent.internal.trail.TestRun;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.jspecify.annotations.Nullable;

/** Guesses who was to end a wait that has no known debtor. Other tests' affairs are no clue. */
final class Clues {
  private static final int MAX_SEARCHED = 256;

  private final int awaited;
  private final @Nullable TestRun test;

  Clues(Stay waiter, @Nullable TestRun test) {
    this.awaited = Names.hashOfAwaited(waiter);
    this.test = test;
  }

  /** Returns a lost thread or task that had captured the awaited object. */
  @Nullable Loss linkedLoss() {
    Entry entry = Losses.CAPTURED.byHash(awaited);
    return entry == null || History.wasSignalledAfter(awaited, entry.nanos()) ? null : entry.loss();
  }

  /** Returns the latest loss, unless a waiter has been woken since: then things went on. */
  @Nullable Loss latestLoss() {
    return Losses.recent().stream()
        .filter(entry -> isRelevant(entry.test()))
        .findFirst()
        .filter(entry -> !History.wasSignalledAfter(awaited, entry.nanos()))
        .map(Entry::loss)
        .orElse(null);
  }

  @Nullable Loss lastEnded() {
    Entry entry = Losses.lastEnded();
    return entry != null && isRelevant(entry.test()) ? entry.loss() : null;
  }

  /** Returns a task that has captured the awaited object. */
  @Nullable Object linkedTask(List<Object> tasks) {
    return tasks.stream().limit(MAX_SEARCHED).filter(this::captures).findFirst().orElse(null);
  }

  boolean isRelevant(@Nullable TestRun other) {
    return test == null || (other != null && other.contains(test));
  }

  private boolean captures(Object task) {
    return Futures.captures(task).stream()
        .anyMatch(captured -> System.identityHashCode(Locks.syncOf(captured)) == awaited);
  }
}
