package org.fuellock.agent.internal.stall;

import java.lang.management.ThreadInfo;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.fuellock.agent.internal.jdk.JdkMonitors;
import org.fuellock.agent.internal.jdk.JdkMonitors.Monitor;
import org.fuellock.agent.internal.jdk.JdkSockets;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.record.SynchronizerHistory;
import org.fuellock.agent.internal.record.SynchronizerHistory.OperationCount;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.jspecify.annotations.Nullable;

/**
 * The latest looks at one thread that keeps running, and whether it has got anywhere between them.
 *
 * <p>A new task or test is progress, and so are input, output and a wake-up by another thread.
 * Without those, it depends on {@linkplain WaitingLoops the loop that the thread is in}.
 */
final class ProgressLog {
  /** What changes when a thread gets on. Its work is the identity hashes of its task and test. */
  private record Counts(List<Integer> work, long wakeUps, long notifications, int endpointCalls) {}

  private final Deque<Look> looks = new ArrayDeque<>();
  private @Nullable Counts latest;

  void add(ThreadSample sample, long now, long limitNanos) {
    if (sample.state == Thread.State.BLOCKED) {
      return; // It is taking a monitor back, or else its sample will show that it stays.
    }
    ThreadRecord record = sample.record;
    List<Integer> work =
        List.of(System.identityHashCode(record.task()), System.identityHashCode(record.test()));
    ThreadInfo info = record.isVirtual ? null : JdkMonitors.THREADS.getThreadInfo(record.id);
    Counts counts =
        new Counts(work, record.wakeUps(), notificationsOf(info), record.endpointCalls());
    Counts before = latest == null ? counts : latest;
    latest = counts;
    boolean wasWoken =
        counts.wakeUps() != before.wakeUps() || counts.notifications() != before.notifications();
    // In this order, so that a thread which plainly gets on is spared the stack trace.
    if (!work.equals(before.work())
        || (wasWoken && !isAsleep(sample))
        || isInputOrOutput(sample, counts.endpointCalls() != before.endpointCalls())
        || (!record.isMain() && UserCode.innermost(sample.stack()) < 0)) {
      looks.clear();
      return;
    }
    // One look from before the limit stays, so that the log can cover the whole of it.
    while (looks.stream().skip(1).anyMatch(look -> now - look.nanos() >= limitNanos)) {
      looks.removeFirst();
    }
    long pauses = info == null ? record.moves() : info.getWaitedCount();
    boolean runs = sample.state == Thread.State.RUNNABLE;
    looks.addLast(
        new Look(
            now, sample.stack(), runs, wasWoken, pauses, JdkThreads.allocatedBytes(record.thread)));
  }

  /** Whether the thread has run since the first look. If not, it is in one long timed wait. */
  boolean hasTurned() {
    return looks.getFirst().pauses() != looks.getLast().pauses()
        || looks.stream().anyMatch(Look::runs);
  }

  /** Returns for how long it has made no progress: the limit, half of that, or 0. */
  long withoutProgress(CodeReader code, boolean isTest, long limitNanos) {
    for (long span : new long[] {limitNanos, limitNanos / 2}) {
      List<Look> recent = covering(span);
      if (!recent.isEmpty() && (!hasTurned() || WaitingLoops.isWaitingLoop(recent, code, isTest))) {
        return span;
      }
    }
    return 0;
  }

  /** Returns the fewest of the latest looks that cover this time, or none. */
  private List<Look> covering(long span) {
    List<Look> all = List.copyOf(looks);
    for (int first = all.size() - 2; first >= 0; first--) {
      if (looks.getLast().nanos() - all.get(first).nanos() >= span) {
        return all.subList(first, all.size());
      }
    }
    return List.of();
  }

  private static boolean isAsleep(ThreadSample sample) {
    return sample.state == Thread.State.TIMED_WAITING
        && sample.blocker == null
        && ActivityClassifier.of(sample) == Activity.SLEEP;
  }

  /** A thread in a selector is only pausing, unless it has read or written since the last look. */
  private static boolean isInputOrOutput(ThreadSample sample, boolean usedSocket) {
    Object endpoint = sample.record.endpoint();
    boolean isInNative =
        sample.state == Thread.State.RUNNABLE
            && ActivityClassifier.of(sample) == Activity.INPUT_OUTPUT
            && (usedSocket || !JdkSockets.isSelecting(sample.stack()));
    return isInNative || (endpoint != null && !(endpoint instanceof Process));
  }

  /** Returns how often the monitor that it waits on has been notified, or the last such count. */
  private long notificationsOf(@Nullable ThreadInfo info) {
    Monitor monitor = info == null ? null : JdkMonitors.of(info.getLockInfo());
    return monitor == null
        ? (latest == null ? 0 : latest.notifications())
        : SynchronizerHistory.uses(monitor.hash()).stream()
            .filter(use -> use.operation().isWakeUp())
            .mapToLong(OperationCount::count)
            .sum();
  }
}
