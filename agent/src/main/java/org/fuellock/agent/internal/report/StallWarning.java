package org.fuellock.agent.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fuellock.agent.internal.detect.Liveness;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.stall.Stall;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.report.ReportText;
import org.jspecify.annotations.Nullable;

/**
 * The text about threads that have long made no progress. Unlike a hang report it is not certain.
 *
 * <p>It shows every stuck thread, grouped by stack. The <b>lead</b> is the group with the strongest
 * evidence of a cause, among those that wait for no other thread in particular. It comes first, and
 * the headline is about it. A test or {@code main} is in the headline too, if it is stuck.
 */
public final class StallWarning {
  public static final String HEADING = "Stall warning: ";

  private static final int MAX_CHAIN = 12;

  /** Threads that may be idle are shown in full only if they are few. */
  private static final int MAX_OTHERS_IN_FULL = 4;

  /** How many groups are searched for a cause. */
  private static final int MAX_SEARCHED = 32;

  private record LeadCandidate(List<ThreadSample> group, @Nullable Cause cause) {
    ThreadSample first() {
      return group.get(0);
    }
  }

  private final Stall stall;
  private final WaitForGraph graph;

  /** The stalled threads and those that they wait for; then the other stuck ones. */
  private final List<ThreadSample> stuck;

  private final ThreadDescriber threads;
  private final List<List<ThreadSample>> groups;
  private final int overdueGroups;
  private final @Nullable ThreadSample victim;
  private final @Nullable Cause cause;

  /** Takes the test's thread or {@code main}, if the warning is to be about that. */
  public StallWarning(Stall stall, @Nullable ThreadSample victim, WaitForGraph graph) {
    this.stall = stall;
    this.graph = graph;
    this.victim = victim;
    Set<ThreadSample> overdue = new LinkedHashSet<>();
    if (victim != null) {
      overdue.addAll(chainOf(victim));
    }
    stall.overdue().forEach(sample -> overdue.addAll(chainOf(sample)));
    if (overdue.isEmpty()) {
      stall.lingering().stream().filter(StallWarning::runsUserCode).forEach(overdue::add);
      overdue.addAll(stall.lingering());
    }
    stall.nearlyDue().forEach(sample -> overdue.addAll(chainOf(sample)));
    Set<ThreadSample> all = new LinkedHashSet<>(overdue);
    all.addAll(stall.others());
    this.stuck = List.copyOf(all);
    this.threads = new ThreadDescriber(graph, stuck, stall.looping());
    this.groups = new ArrayList<>(threads.groups(stuck));
    this.overdueGroups = (int) groups.stream().filter(one -> overdue.contains(one.get(0))).count();
    this.cause = stall.overdue().isEmpty() ? null : moveLeadToFront();
  }

  /** Words the warning about one thread; {@code when} is a phrase such as "after 60 s". */
  public static String of(ThreadSample waiter, String when, WaitForGraph graph) {
    TestRun test = waiter.record.test();
    List<ThreadSample> helpers =
        graph.snapshot.samples().stream()
            .filter(sample -> sample.record.test() == test && sample.isSettled())
            .limit(MAX_SEARCHED)
            .filter(StallWarning::runsUserCode)
            .filter(sample -> !Liveness.isRunnersWait(sample))
            .toList();
    Stall stall = Stall.of(waiter, helpers, waiter.sinceNanos);
    return new StallWarning(stall, waiter, graph).report(when).text();
  }

  /** Returns one thread of each group, after the victim. */
  public List<ThreadSample> representatives() {
    return Stream.concat(Stream.ofNullable(victim), groups.stream().map(group -> group.get(0)))
        .toList();
  }

  /** Returns the threads that it shows. */
  public List<ThreadSample> shown() {
    return stuck;
  }

  /** Returns what warnings have in common if they have one cause; null if none is known. */
  public @Nullable String causeKey() {
    return cause == null || cause.clause().isEmpty()
        ? null
        : cause.clause().replaceAll("\\d+ ", "");
  }

  public Report report(String when) {
    ThreadSample lead = groups.get(0).get(0);
    String headline = stall.overdue().isEmpty() ? exitHeadline() : headline();
    ReportText text = new ReportText(HEADING + when + ", " + headline);
    threads.describe(text, lead, groups.get(0).size() - 1);
    addEvidence(text, lead);
    int inFull = Math.min(ThreadDescriber.MAX_SHOWN, overdueGroups + MAX_OTHERS_IN_FULL) - 1;
    threads.describeAll(text, groups.subList(1, groups.size()), inFull);
    return text.remedy(Kind.STANDSTILL, advice(lead));
  }

  /** Adds all that is known of the lead's wait, below its paragraph. */
  private void addEvidence(ReportText text, ThreadSample lead) {
    if (cause != null) {
      cause.details().accept(text);
    }
    threads.describeHistory(text, lead);
    if (cause != null) {
      return; // Paths through the heap would only bury it.
    }
    ReachEvidence.describe(text, graph.root(lead));
    if (victim != null && graph.root(victim) != graph.root(lead)) {
      ReachEvidence.describe(text, graph.root(victim));
    }
  }

  private List<ThreadSample> chainOf(ThreadSample sample) {
    List<ThreadSample> chain = graph.chain(sample);
    return chain.subList(0, Math.min(MAX_CHAIN, chain.size()));
  }

  private @Nullable Cause moveLeadToFront() {
    List<LeadCandidate> candidates = new ArrayList<>();
    for (int i = 0; i < Math.min(MAX_SEARCHED, groups.size()); i++) {
      Cause found =
          CauseSearch.strongest(groups.get(i).get(0), stuck, stall.sinceNanos(), graph)
              .orElse(null);
      // A thread that may be idle leads only on evidence about its own wait.
      if (i < overdueGroups || (found != null && found.isAboutTheWait())) {
        candidates.add(new LeadCandidate(groups.get(i), found));
      }
    }
    LeadCandidate lead = Collections.min(candidates, likeliestFirst());
    groups.remove(lead.group());
    groups.add(0, lead.group());
    return lead.cause();
  }

  /** Without evidence, a worker that is stuck is likelier the cause than whoever waits for it. */
  private Comparator<LeadCandidate> likeliestFirst() {
    ThreadSample behindVictim = victim == null ? null : graph.root(victim);
    return Comparator.comparing((LeadCandidate one) -> isOfAnotherTest(one.first()))
        .thenComparing(
            LeadCandidate::cause, Comparator.nullsLast(Comparator.comparing(Cause::type)))
        .thenComparing(one -> graph.of(one.first()) != null)
        .thenComparing(one -> !runsUserCode(one.first()))
        .thenComparing(one -> one.first() == victim)
        .thenComparing(one -> one.first() != behindVictim)
        .thenComparing(one -> -one.group().size());
  }

  /** Tests that run at the same time may each be stalled for a reason of their own. */
  private boolean isOfAnotherTest(ThreadSample sample) {
    TestRun own = victim == null ? null : victim.record.test();
    TestRun test = sample.record.test();
    return own != null && test != null && test.isOpen() && !test.contains(own);
  }

  private String headline() {
    List<ThreadSample> lead = groups.get(0);
    String about =
        (Phrases.threads(atSameLine(lead.get(0))) + " " + threads.waitsAt(lead.get(0)))
            + (cause == null || cause.clause().isEmpty() ? "." : "; " + cause.clause() + ".");
    ThreadSample waiter =
        victim != null
            ? victim
            : stall.overdue().stream()
                .filter(sample -> graph.of(sample) != null && lead.contains(graph.root(sample)))
                .findFirst()
                .orElse(lead.get(0));
    return atSameLine(lead.get(0)).contains(waiter)
        ? about
        : about + " Meanwhile " + waiter.name() + " " + threads.waitsAt(waiter) + ".";
  }

  /** Returns this thread, and the others that wait as it does but may have got there otherwise. */
  private List<ThreadSample> atSameLine(ThreadSample lead) {
    Function<ThreadSample, List<?>> place =
        sample -> Arrays.asList(threads.activity(sample), UserCode.site(sample.stack()));
    return groups.stream()
        .limit(MAX_SEARCHED)
        .filter(group -> place.apply(group.get(0)).equals(place.apply(lead)))
        .flatMap(List::stream)
        .toList();
  }

  private String exitHeadline() {
    ThreadSample first = groups.get(0).get(0);
    int count = stall.lingering().size();
    String site = first.record.startSite;
    return "the JVM has not exited, though main has ended and nothing is being done: "
        + (first.name() + (site == null ? "" : ", from " + Phrases.brief(site) + ","))
        + (count == 1 ? " keeps" : " and " + (count - 1) + " more keep")
        + " it alive."
        + (runsUserCode(first) ? " That thread " + threads.waitsAt(first) + "." : "");
  }

  private String advice(ThreadSample lead) {
    if (stall.overdue().isEmpty()) {
      return "if the program is done, shut down or close what started those threads, or make them"
          + " daemons.";
    }
    return cause != null
        ? cause.advice()
        : "if the work is just slow, nothing. Otherwise " + whereToLook(lead);
  }

  private String whereToLook(ThreadSample lead) {
    if (stall.looping().contains(lead)) {
      return "see what that loop waits for, and what has become of whoever was to provide it.";
    }
    return graph.of(lead) == null && threads.activity(lead).needsAnotherThread()
        ? Remedies.whereToLook(lead, threads.activity(lead))
        : "see why " + lead.name() + " does not get on.";
  }

  private static boolean runsUserCode(ThreadSample sample) {
    return UserCode.innermost(sample.stack()) >= 0;
  }
}
