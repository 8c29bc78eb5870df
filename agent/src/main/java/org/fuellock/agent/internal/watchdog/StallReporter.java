package org.fuellock.agent.internal.watchdog;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Collectors;
import org.fuellock.agent.internal.config.AgentOptions;
import org.fuellock.agent.internal.detect.Hang;
import org.fuellock.agent.internal.detect.HeapInspector;
import org.fuellock.agent.internal.detect.Liveness;
import org.fuellock.agent.internal.enforce.HangPolicy;
import org.fuellock.agent.internal.enforce.VictimSelector;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.record.RunningTask;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.report.StallWarning;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.stall.Stall;
import org.fuellock.agent.internal.stall.StallDetector;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.jspecify.annotations.Nullable;

/**
 * Prints one stall warning for each cause, and passes the stalls of tests, of {@code main} and of
 * the exit on to be enforced.
 */
final class StallReporter {
  /** Under {@code hang=strict}, a test that seems to make progress has so many times the limit. */
  private static final int LIMITS_PER_TEST = 10;

  private final StallDetector detector;
  private final HeapInspector heap;
  private final HangPolicy policy;

  /** The threads that a warning has shown and that are still stuck, by id. */
  private final Set<Long> shown = new HashSet<>();

  /** Where those wait, and the causes that were named for them. */
  private final Set<Object> explained = new HashSet<>();

  /** By the id of a test's thread or of {@code main}, when its stall was last enforced. */
  private final Map<Long, Long> enforcedAt = new HashMap<>();

  /** Since when each test has been found in its own code at every check. */
  private Map<TestRun, Long> testsSeenSince = Map.of();

  private long lastCheck = System.nanoTime();

  StallReporter(StallDetector detector, HeapInspector heap, HangPolicy policy) {
    this.detector = detector;
    this.heap = heap;
    this.policy = policy;
  }

  void check(AgentOptions options, List<Hang> hangs, WaitForGraph graph) {
    Duration limit = options.stall();
    long now = System.nanoTime();
    if (limit == null || now - lastCheck < limit.toNanos() / StallDetector.LOOKS_PER_LIMIT) {
      return;
    }
    lastCheck = now;
    // A thread that is part of a certain hang has had its report.
    Stall stall =
        detector
            .detect(graph, now, limit.toNanos())
            .only(sample -> hangs.stream().noneMatch(hang -> hang.members().contains(sample)));
    forgetThoseThatWentOn(stall);
    enforcedAt.values().removeIf(then -> now - then >= limit.toNanos());
    List<ThreadSample> victims = VictimSelector.among(stall.overdue());
    String when = "after " + words(limit);
    for (ThreadSample victim : victims) {
      if (enforcedAt.putIfAbsent(victim.record.id, now) == null
          && !policy.failsBesideHang(victim, hangs, graph)) {
        warn(stall, victim, when, options.strict(), graph);
      }
    }
    if (victims.isEmpty() && !stall.isEmpty()) {
      warn(stall, null, when, options.strict() && !stall.lingering().isEmpty(), graph);
    }
    if (options.strict()) {
      endEndlessTests(limit, now, graph);
    }
  }

  /** A test gets a warning of its own, as does whatever is to fail. */
  private void warn(
      Stall stall, @Nullable ThreadSample victim, String when, boolean fails, WaitForGraph graph) {
    boolean isNewTest = victim != null && victim.record.isTestBody() && !isShown(victim);
    Stall news = fails || isNewTest ? stall : stall.only(sample -> isNews(sample, graph));
    boolean isOfVictim = victim != null && news.overdue().contains(victim);
    // While a piece of work is stalled, it is no news that the JVM has not exited.
    if (stall.overdue().isEmpty() ? !news.isEmpty() : !news.overdue().isEmpty()) {
      // Main may be waiting for what has been reported, so its warning looks at all the threads.
      StallWarning warning =
          isOfVictim ? new StallWarning(stall, victim, graph) : new StallWarning(news, null, graph);
      String cause = warning.causeKey();
      boolean isNewCause = cause == null || explained.add(cause);
      if (fails) {
        heap.explain(warning.representatives(), graph);
        policy.failsForStall(warning.report(when), victim, warning.shown());
      } else if (isNewCause || isNewTest) {
        heap.explain(warning.representatives(), graph);
        StandardError.print(warning.report(when).text());
      }
    }
    for (ThreadSample sample : news.isEmpty() ? stall.overdue() : stall.all()) {
      if (shown.add(sample.record.id)) {
        explained.add(placeOf(sample));
      }
    }
  }

  /** Whether neither it nor the thread behind it has been shown, or waits where one did. */
  private boolean isNews(ThreadSample sample, WaitForGraph graph) {
    if (isShown(sample)) {
      return false;
    }
    ThreadSample root = graph.root(sample);
    return !isShown(root) && !explained.contains(placeOf(root));
  }

  /** A test that works on for ever, or seems to, must end too. */
  private void endEndlessTests(Duration limit, long now, WaitForGraph graph) {
    Duration longest = limit.multipliedBy(LIMITS_PER_TEST);
    Map<TestRun, Long> seen = new WeakHashMap<>();
    for (ThreadSample sample : graph.snapshot.samples()) {
      TestRun test = sample.record.isTestBody() ? sample.record.test() : null;
      if (test != null && !Liveness.isRunnersWait(sample) && CodeOwner.hasProgram(sample.stack())) {
        long since = testsSeenSince.getOrDefault(test, now);
        seen.put(test, since);
        if (Duration.ofNanos(now - since).compareTo(longest) >= 0
            && enforcedAt.putIfAbsent(sample.record.id, now) == null) {
          StallWarning warning = new StallWarning(Stall.of(sample, List.of(), now), sample, graph);
          String when = "after " + words(longest) + " in one test";
          policy.failsForStall(warning.report(when), sample, warning.shown());
        }
      }
    }
    testsSeenSince = seen;
  }

  private void forgetThoseThatWentOn(Stall stall) {
    shown.retainAll(
        stall.all().stream().map(sample -> sample.record.id).collect(Collectors.toSet()));
    if (stall.isEmpty()) {
      explained.clear();
    }
  }

  private boolean isShown(ThreadSample sample) {
    return shown.contains(sample.record.id);
  }

  /** The stacks of a crowd of virtual threads are too many to read. */
  private static String placeOf(ThreadSample sample) {
    RunningTask task = sample.record.task();
    return sample.record.isVirtual
        ? sample.record.startSite + (task == null ? "" : task.site())
        : String.valueOf(UserCode.site(sample.stack()));
  }

  private static String words(Duration duration) {
    return duration.toMillisPart() == 0 ? duration.toSeconds() + " s" : duration.toMillis() + " ms";
  }
}
