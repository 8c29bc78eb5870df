package org.fuellock.agent.internal.report;

import java.util.List;
import org.fuellock.agent.internal.jdk.JdkFutures;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.record.Failure;
import org.fuellock.agent.internal.record.FailureLog;
import org.fuellock.agent.internal.record.FailureLog.LoggedFailure;
import org.fuellock.agent.internal.record.SynchronizerHistory;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.jspecify.annotations.Nullable;

/**
 * Guesses which thread or task was meant to end a wait that has no edge in the wait-for graph, from
 * what failed recently and what it had captured. What happened in other tests is ignored.
 */
final class CauseFinder {
  private static final int MAX_SEARCHED = 256;

  private final int awaited;
  private final @Nullable TestRun test;

  CauseFinder(ThreadSample waiter, @Nullable TestRun test) {
    this.awaited = ObjectNames.hashOfAwaited(waiter);
    this.test = test;
  }

  /** Returns a failed thread or task that had captured the awaited object. */
  @Nullable Failure linkedFailure() {
    LoggedFailure entry = FailureLog.CAPTURED.byHash(awaited);
    return entry == null || SynchronizerHistory.wasSignalledAfter(awaited, entry.nanos())
        ? null
        : entry.failure();
  }

  /** Returns the latest failure, unless a waiter has been woken since: then things went on. */
  @Nullable Failure latestFailure() {
    return FailureLog.recent().stream()
        .filter(entry -> isRelevant(entry.test()))
        .findFirst()
        .filter(entry -> !SynchronizerHistory.wasSignalledAfter(awaited, entry.nanos()))
        .map(LoggedFailure::failure)
        .orElse(null);
  }

  @Nullable Failure lastEnded() {
    LoggedFailure entry = FailureLog.lastEnded();
    return entry != null && isRelevant(entry.test()) ? entry.failure() : null;
  }

  /** Returns a task that has captured the awaited object. */
  @Nullable Object linkedTask(List<Object> tasks) {
    return tasks.stream().limit(MAX_SEARCHED).filter(this::captures).findFirst().orElse(null);
  }

  boolean isRelevant(@Nullable TestRun other) {
    return test == null || (other != null && other.contains(test));
  }

  private boolean captures(Object task) {
    return JdkFutures.captures(task).stream()
        .anyMatch(captured -> System.identityHashCode(JdkLocks.syncOf(captured)) == awaited);
  }
}
