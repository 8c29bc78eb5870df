package org.fuellock.agent.internal.detect;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;

/**
 * Picks the waits that are worth a heap dump: those that have lasted, and that would get a report
 * if nobody could end them.
 *
 * <p>Where tests run, only their bodies count, since a test may leave a helper waiting on purpose.
 * Elsewhere a thread counts if it keeps the JVM alive or has a piece of work to finish. A daemon
 * that waits for work that will never come has leaked, and holds nobody up.
 */
final class LongWaits {
  private static final long MIN_AGE_NANOS = SECONDS.toNanos(3);

  /** This leaves the time to fail a test within 10 s. */
  private static final long SECOND_AGE_NANOS = SECONDS.toNanos(7);

  /** For a test's body, the age of its wait at the latest dump. */
  private final Map<ThreadSample, Long> askedAt = new WeakHashMap<>();

  static boolean hasTests(WaitForGraph graph) {
    return graph.snapshot.samples().stream().anyMatch(sample -> sample.record.runsTests());
  }

  static boolean isTestBody(ThreadSample sample) {
    return sample.record.isTestBody();
  }

  /**
   * Whether to ask about a test's wait now. Whoever could end it may since have gone, so the
   * question is repeated as the wait's age doubles.
   */
  boolean isDue(ThreadSample test, boolean mayRepeat, WaitForGraph graph, long now) {
    Long asked = askedAt.get(graph.root(test));
    return asked == null
        || (mayRepeat
            && age(test, graph, now) >= (asked < SECOND_AGE_NANOS ? SECOND_AGE_NANOS : 2 * asked));
  }

  void noteAsked(List<ThreadSample> waits, WaitForGraph graph, long now) {
    waits.stream()
        .filter(LongWaits::isTestBody)
        .forEach(sample -> askedAt.put(graph.root(sample), age(sample, graph, now)));
  }

  /**
   * Returns threads whose chain in the wait-for graph ends in a wait that has no edge.
   *
   * @param onlyLong whether to leave out those that are yet to last long enough
   */
  static List<ThreadSample> find(WaitForGraph graph, boolean onlyLong, long now) {
    boolean hasTests = hasTests(graph);
    List<ThreadSample> found = new ArrayList<>();
    for (ThreadSample sample : graph.snapshot.samples()) {
      if ((!onlyLong || now - sample.sinceNanos >= MIN_AGE_NANOS)
          && (hasTests ? sample.record.isTestBody() : hasWork(sample))
          && AwaitedObjects.areAllThatCanWake(sample, graph)
          && graph.chain(sample).stream()
              .skip(1)
              .allMatch(it -> AwaitedObjects.areAllThatCanWake(it, graph))
          && graph.of(graph.root(sample)) == null
          && (!onlyLong || isLong(sample, graph, now))) {
        found.add(sample);
      }
    }
    return found;
  }

  static boolean isLong(ThreadSample sample, WaitForGraph graph, long now) {
    return age(sample, graph, now) >= MIN_AGE_NANOS;
  }

  private static boolean hasWork(ThreadSample sample) {
    return sample.record.origin == CodeOwner.PROGRAM
        && (sample.record.task() != null
            || sample.record.isVirtual
            || (!sample.thread().isDaemon() && sample.record.pool() == null));
  }

  private static long age(ThreadSample sample, WaitForGraph graph, long now) {
    return Math.min(now - sample.sinceNanos, now - graph.root(sample).sinceNanos);
  }
}
