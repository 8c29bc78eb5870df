package org.fuellock.agent.internal.detect;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.loopanalysis.UnsharedWait;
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

  /** A test's wait is asked about again at these ages, should a holder have gone meanwhile. */
  private static final long SECOND_AGE_NANOS = SECONDS.toNanos(7);

  /** For a test's body, the age of its wait at the latest dump. */
  private final Map<ThreadSample, Long> askedAt = new WeakHashMap<>();

  /** By the place of the wait. */
  private final Map<StackTraceElement, Boolean> unshared = new WeakHashMap<>();

  static boolean hasTests(WaitForGraph graph) {
    return graph.snapshot.samples().stream().anyMatch(sample -> sample.record.runsTests());
  }

  /** Whether a test has begun to wait lately, and is due to be asked about. */
  boolean isUrgent(ThreadSample sample, WaitForGraph graph, long now) {
    if (!sample.record.isTestBody()) {
      return false;
    }
    Long asked = askedAt.get(graph.root(sample));
    return asked == null
        || (asked < SECOND_AGE_NANOS && age(sample, graph, now) >= SECOND_AGE_NANOS);
  }

  void noteAsked(List<ThreadSample> waits, WaitForGraph graph, long now) {
    waits.stream()
        .filter(sample -> sample.record.isTestBody())
        .forEach(sample -> askedAt.put(graph.root(sample), age(sample, graph, now)));
  }

  /** Returns threads whose chain in the wait-for graph ends in a wait that has no edge. */
  List<ThreadSample> find(WaitForGraph graph, boolean onlyTests, long now) {
    boolean hasTests = onlyTests || hasTests(graph);
    List<ThreadSample> found = new ArrayList<>();
    for (ThreadSample sample : graph.snapshot.samples()) {
      if (now - sample.sinceNanos >= MIN_AGE_NANOS
          && (hasTests ? sample.record.isTestBody() : hasWork(sample))
          && AwaitedObjects.areAllThatCanWake(sample, graph)
          && endsInLongWait(sample, graph, now)) {
        found.add(sample);
      }
    }
    return found;
  }

  /**
   * Whether it waits on purpose for what it gave to nobody, as a server's {@code main} does while
   * other threads serve. If the class file cannot be read, it is taken to.
   */
  boolean keepsJvmAlive(ThreadSample sample, WaitForGraph graph) {
    if (sample.record.isTestBody()
        || graph.of(sample) != null
        || sample.record.task() != null
        || sample.record.isVirtual) {
      return false;
    }
    List<StackTraceElement> stack = sample.stack();
    StackTraceElement caller = StackFrames.caller(stack);
    int called = caller == null ? -1 : stack.indexOf(caller) - 1;
    if (caller == null || called < 0) {
      return false;
    }
    return unshared.computeIfAbsent(
        caller,
        at -> {
          byte[] file = graph.snapshot.classes.classFile(at.getClassName());
          return file == null || UnsharedWait.isAt(file, at, stack.get(called).getMethodName());
        });
  }

  private static boolean hasWork(ThreadSample sample) {
    return sample.record.origin == CodeOwner.PROGRAM
        && (sample.record.task() != null
            || sample.record.isVirtual
            || (!sample.thread().isDaemon() && sample.record.pool() == null));
  }

  private static boolean endsInLongWait(ThreadSample sample, WaitForGraph graph, long now) {
    if (graph.of(sample) == null) {
      return true;
    }
    return graph.of(graph.root(sample)) == null
        && age(sample, graph, now) >= MIN_AGE_NANOS
        && graph.chain(sample).stream().allMatch(it -> AwaitedObjects.areAllThatCanWake(it, graph));
  }

  private static long age(ThreadSample sample, WaitForGraph graph, long now) {
    return Math.min(now - sample.sinceNanos, now - graph.root(sample).sinceNanos);
  }
}
