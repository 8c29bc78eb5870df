package org.fuellock.agent.internal.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.record.OpenResources;
import org.fuellock.agent.internal.record.OpenResources.OpenResource;
import org.fuellock.agent.internal.report.Cause.CauseType;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.fuellock.ghost.internal.report.ReportText;
import org.jspecify.annotations.Nullable;

/** The evidence that a thread waits for a pool whose resources are all out. */
final class UnclosedResources {
  private static final int MAX_NAMED = 3;

  /** What has become of the thread that took a resource. */
  private enum TakerState {
    ENDED("which has ended"),
    MOVED_ON("which has moved on"),
    WAITS_FOR_ANOTHER("which is itself waiting for another"),
    STILL_THERE("which is still in that method");

    final String clause;

    TakerState(String clause) {
      this.clause = clause;
    }
  }

  private record Takings(String site, TakerState state) {}

  private UnclosedResources() {}

  static Optional<Cause> behind(ThreadSample waiter, WaitForGraph graph) {
    // A call that waits for its peer has got its connection, and one with an edge has its cause.
    if (ActivityClassifier.of(waiter) == Activity.INPUT_OUTPUT || graph.of(waiter) != null) {
      return Optional.empty();
    }
    List<OpenResource> open = OpenResources.handedOutBy(waiter.stack());
    if (open.isEmpty()) {
      return Optional.empty();
    }
    Map<Long, Boolean> waitsToo = new HashMap<>();
    Map<Takings, List<OpenResource>> byFate = new LinkedHashMap<>();
    for (OpenResource resource : open) {
      ThreadSample taker = graph.snapshot.byId(resource.threadId());
      boolean waits =
          taker != null
              && waitsToo.computeIfAbsent(
                  resource.threadId(),
                  id ->
                      taker.state != Thread.State.RUNNABLE
                          && !OpenResources.handedOutBy(taker.stack()).isEmpty());
      Takings fate = new Takings(resource.holder().site, stateOf(resource, taker, waits));
      byFate.computeIfAbsent(fate, unused -> new ArrayList<>()).add(resource);
    }
    List<Map.Entry<Takings, List<OpenResource>>> groups = new ArrayList<>(byFate.entrySet());
    groups.sort(Comparator.comparingInt(group -> -group.getValue().size()));
    Takings most = groups.get(0).getKey();
    String name = open.get(0).source().simpleType();
    String type = name.endsWith("s") ? name + " object" : name; // It is to take a plural.
    return Optional.of(
        new Cause(
            CauseType.UNCLOSED_RESOURCES,
            clause(open, type, most),
            text -> {
              text.paragraph("Of the " + Phrases.count(open.size(), "open " + type));
              groups.forEach(group -> describe(text, group.getKey(), group.getValue()));
            },
            advice(most)));
  }

  private static TakerState stateOf(
      OpenResource resource, @Nullable ThreadSample taker, boolean waitsForAnother) {
    if (taker == null) {
      return TakerState.ENDED;
    }
    StackTraceElement opened = StackFrames.frame(resource.holder().site);
    // A taker that is in the opening line again has left it once, unless it collects them there.
    boolean isInMethod =
        taker.stack().stream()
            .anyMatch(
                frame ->
                    frame.getClassName().equals(opened.getClassName())
                        && frame.getMethodName().equals(opened.getMethodName())
                        && frame.getLineNumber() != opened.getLineNumber());
    if (!isInMethod) {
      return TakerState.MOVED_ON;
    }
    return waitsForAnother ? TakerState.WAITS_FOR_ANOTHER : TakerState.STILL_THERE;
  }

  private static String clause(List<OpenResource> open, String type, Takings most) {
    long there = open.stream().filter(one -> one.holder().site.equals(most.site())).count();
    String opened =
        (there >= OpenResources.MAX_PER_SITE ? "at least " : "")
            + (Phrases.count(there, type) + (there == 1 ? " was" : " were"))
            + (" opened" + Phrases.at(most.site()))
            + (there < open.size() ? ", and " + (open.size() - there) + " elsewhere," : "");
    return opened
        + switch (most.state()) {
          case ENDED, MOVED_ON -> " and never closed";
          case WAITS_FOR_ANOTHER -> " by threads that now wait for another";
          case STILL_THERE -> " and not yet closed";
        };
  }

  private static void describe(ReportText text, Takings fate, List<OpenResource> resources) {
    List<String> takers =
        resources.stream()
            .map(one -> ReportText.nameOf(one.threadName(), one.threadId()))
            .distinct()
            .sorted()
            .toList();
    String who = takers.size() > MAX_NAMED ? takers.size() + " threads" : ReportText.listed(takers);
    String count = resources.size() + (resources.size() == 1 ? " was" : " were");
    String each = takers.size() == 1 ? ", " : ", each of ";
    text.line("  " + count + " opened by " + who + each + fate.state().clause).at(fate.site());
  }

  private static String advice(Takings most) {
    return switch (most.state()) {
      case ENDED, MOVED_ON ->
          ("close what is opened" + Phrases.at(most.site()))
              + " on every path, early returns and exceptions included: use try-with-resources.";
      case WAITS_FOR_ANOTHER ->
          "a thread must not ask a pool for a second while it holds the first. Pass the first on,"
              + " or close it before. A larger pool only puts the hang off.";
      case STILL_THERE -> "see what the threads that hold them are waiting for.";
    };
  }
}
