package org.fuellock.agent.internal.report;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.report.Cause.CauseType;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.stall.WorkClassifier;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.fuellock.ghost.internal.Escapes;
import org.jspecify.annotations.Nullable;

/**
 * The evidence that threads wait for work which only they could run: an event loop waits in the
 * user's code, or all the workers of a group wait at one line of it.
 *
 * <p>A library's own pool is not known by its type. Its workers are the threads whose names differ
 * only in their numbers, and which are of one class.
 */
final class OwnWorkers {
  private OwnWorkers() {}

  static Optional<Cause> behind(ThreadSample waiter, List<ThreadSample> stuck, WaitForGraph graph) {
    List<StackTraceElement> stack = waiter.stack();
    Activity activity = ActivityClassifier.of(waiter);
    Object pool = poolWithBacklog(waiter, graph);
    if (!activity.needsAnotherThread()
        || activity.isLock()
        || waiter.record.isMain()
        || waiter.record.isVirtual
        || waiter.record.isTestBody()
        || UserCode.innermost(stack) < 0
        || (pool == null && !WorkClassifier.isCallback(stack))) {
      return Optional.empty();
    }
    if (isEventLoop(stack)) {
      return cause(
          "that thread is an event loop, and handles no event while it is held" + entry(stack),
          "do not block an event loop: what it waits for may need that very loop. Go on in a"
              + " callback, or move the blocking call to another thread.");
    }
    List<ThreadSample> workers = pool == null ? groupOf(waiter, graph) : graph.pools.workers(pool);
    String site = UserCode.site(stack);
    Set<ThreadSample> still = new HashSet<>(stuck);
    if (!workers.stream()
        .allMatch(
            one ->
                still.contains(one)
                    && ActivityClassifier.of(one) == activity
                    && Objects.equals(UserCode.site(one.stack()), site))) {
      return Optional.empty();
    }
    String group =
        pool != null
            ? Phrases.workers(pool, workers)
            : (workers.size() == 1 ? "the only worker" : "all " + workers.size() + " workers")
                + (" of the group " + Escapes.quote(stemOf(waiter)));
    int queued = pool == null ? 0 : graph.pools.queued(pool).size();
    return cause(
        (group + (workers.size() == 1 ? " waits there" : " wait there"))
            + (queued == 0 ? "" : ", with " + Phrases.count(queued, "task") + " queued"),
        "see whether what they wait for is to run on that same group. If so it never will: chain it"
            + " without blocking, or run it on another. More workers only put the hang off.");
  }

  /** Returns its pool if tasks are queued there. A library may build a group of many pools. */
  private static @Nullable Object poolWithBacklog(ThreadSample worker, WaitForGraph graph) {
    Object pool = worker.record.pool();
    if (pool == null || graph.pools.queued(pool).isEmpty()) {
      return null;
    }
    return groupOf(worker, graph).size() > graph.pools.workers(pool).size()
            && WorkClassifier.isCallback(worker.stack())
        ? null
        : pool;
  }

  private static boolean isEventLoop(List<StackTraceElement> stack) {
    for (int i = stack.size() - 1; i >= 0 && !UserCode.owns(stack.get(i)); i--) {
      if (stack.get(i).getClassName().contains("EventLoop")) {
        return true;
      }
    }
    return false;
  }

  /** Returns where the library has called the user's code. */
  private static String entry(List<StackTraceElement> stack) {
    int outermost = UserCode.innermost(stack);
    while (outermost + 1 < stack.size() && UserCode.owns(stack.get(outermost + 1))) {
      outermost++;
    }
    return Phrases.at(StackFrames.site(stack.get(outermost)));
  }

  private static List<ThreadSample> groupOf(ThreadSample worker, WaitForGraph graph) {
    String stem = stemOf(worker);
    return graph.snapshot.samples().stream()
        .filter(other -> !other.record.isVirtual && stemOf(other).equals(stem))
        .filter(other -> other.thread().getClass() == worker.thread().getClass())
        .toList();
  }

  /** Returns its name, with a star for the last number in that. */
  private static String stemOf(ThreadSample worker) {
    return worker.thread().getName().replaceFirst("\\d+(?=\\D*$)", "*");
  }

  private static Optional<Cause> cause(String clause, String advice) {
    return Optional.of(new Cause(CauseType.OWN_WORKERS, clause, text -> {}, advice));
  }
}
