package org.fuellock.agent.internal.stall;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.jspecify.annotations.Nullable;

/**
 * Finds stalls. A thread is stalled if it has made no progress for the limit, and is {@linkplain
 * WorkClassifier in the middle of a piece of work}. It makes no progress while it stays in one
 * wait, or {@linkplain ProgressLog goes round a loop that waits}.
 *
 * <p>It keeps thread ids and stack frames between snapshots, and so nothing of the program's.
 */
public final class StallDetector {
  /** How often within the limit it is to be asked. */
  public static final int LOOKS_PER_LIMIT = 10;

  /** Each costs a stack trace at each look. */
  private static final int MAX_LOGS = 1024;

  /** Of virtual threads that come from one place and wait alike, so many have their stacks read. */
  private static final int MAX_ALIKE = 64;

  private final CodeReader code;
  private final ExitWatch exit = new ExitWatch();
  private Map<Long, ProgressLog> logs = new HashMap<>();

  public StallDetector(Function<String, byte @Nullable []> classFiles) {
    this.code = new CodeReader(classFiles);
  }

  public Stall detect(WaitForGraph graph, long now, long limitNanos) {
    ServerWaits server = new ServerWaits(graph.snapshot, code);
    WorkClassifier classifier = new WorkClassifier(graph, code, server);
    Map<Long, ProgressLog> next = new HashMap<>();
    Map<List<?>, List<WorkState>> crowds = new HashMap<>();
    List<ThreadSample> overdue = new ArrayList<>();
    List<ThreadSample> nearlyDue = new ArrayList<>();
    List<ThreadSample> others = new ArrayList<>();
    Set<ThreadSample> looping = new HashSet<>();
    for (ThreadSample sample : graph.snapshot.samples()) {
      long still = sample.isSettled() ? now - sample.sinceNanos : 0;
      boolean loops = false;
      if (still < limitNanos && isLogged(sample, next.size())) {
        ProgressLog log = logs.getOrDefault(sample.record.id, new ProgressLog());
        next.put(sample.record.id, log);
        log.add(sample, now, limitNanos);
        long idle = log.withoutProgress(code, sample.record.isTestBody(), limitNanos);
        loops = idle > still && log.hasTurned();
        still = Math.max(still, idle);
      }
      WorkState state =
          still < limitNanos / 2 ? WorkState.IDLE : stateOf(sample, loops, classifier, crowds);
      if (loops) {
        looping.add(sample);
      }
      if (state != WorkState.IDLE) {
        List<ThreadSample> atWork = still >= limitNanos ? overdue : nearlyDue;
        (state == WorkState.AT_WORK ? atWork : others).add(sample);
      }
    }
    logs = next;
    Set<ThreadSample> stalled = new HashSet<>(looping);
    stalled.addAll(overdue);
    List<ThreadSample> lingering = exit.lingering(graph, server, stalled, now, limitNanos);
    return new Stall(overdue, nearlyDue, others, lingering, looping, now - limitNanos);
  }

  /** A thread in an untimed wait leaves it only when it is woken, and that is progress. */
  private static boolean isLogged(ThreadSample sample, int logged) {
    ThreadRecord record = sample.record;
    if (sample.state == Thread.State.WAITING || sample.takesTurns()) {
      return false;
    }
    return record.isMain()
        || sample.record.isTestBody()
        || (record.origin == CodeOwner.PROGRAM
            && (record.pool() == null || record.task() != null)
            && logged < MAX_LOGS);
  }

  private static WorkState stateOf(
      ThreadSample sample,
      boolean loops,
      WorkClassifier classifier,
      Map<List<?>, List<WorkState>> crowds) {
    if (!sample.record.isVirtual) {
      return classifier.stateOf(sample, loops);
    }
    List<WorkState> alike = crowds.computeIfAbsent(sample.likeness(), unused -> new ArrayList<>());
    if (alike.size() < MAX_ALIKE) {
      alike.add(classifier.stateOf(sample, loops));
    }
    return alike.get(alike.size() - 1);
  }
}
