package org.fuellock.agent.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.fuellock.agent.internal.detect.Hang;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.record.Failure;
import org.fuellock.agent.internal.record.SynchronizerHistory.Operation;
import org.fuellock.agent.internal.record.SynchronizerHistory.OperationCount;
import org.fuellock.agent.internal.record.TaskHandler;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.stall.WorkClassifier;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.report.ReportText;

/**
 * The report on a standstill, in which no thread of the program can ever run again. It is about the
 * <b>root</b>: the thread at the end of the victim's chain in the wait-for graph. The hang is
 * certain, but who was to end the root's wait is a guess, and is worded as one. Causes are tried
 * from the strongest evidence to the weakest.
 */
public final class StandstillReport {
  private final WaitForGraph graph;
  private final List<ThreadSample> chain;
  private final Set<ThreadSample> members;
  private final ThreadSample root;
  private final CauseFinder causes;

  /** The waiting threads that belong to the victim's test, or all of them. */
  private final List<ThreadSample> peers;

  private final Set<ThreadSample> involved = new LinkedHashSet<>();

  /** These are shown, but only a guess links them, so they are not freed with the others. */
  private final List<ThreadSample> bystanders = new ArrayList<>();

  private final ThreadDescriber words;

  /** What would end the root's wait, as an infinitive. */
  private final String act;

  private StandstillReport(Hang hang, ThreadSample victim, WaitForGraph graph) {
    this.graph = graph;
    this.members = hang.members();
    this.chain = graph.chain(victim);
    this.root = chain.get(chain.size() - 1);
    this.causes = new CauseFinder(root, victim.record.test());
    this.peers =
        hang.core().stream().filter(peer -> causes.isRelevant(peer.record.test())).toList();
    this.words = new ThreadDescriber(graph, List.of());
    this.act = Phrases.endOf(words.activity(root));
    involved.add(root);
    involved.addAll(chain);
  }

  public static HangReport of(Hang hang, ThreadSample victim, WaitForGraph graph) {
    StandstillReport standstill = new StandstillReport(hang, victim, graph);
    return new HangReport(standstill.explain(), standstill.involved);
  }

  /** Reports an idle worker or timer that is no daemon, after all else has ended. */
  public static Report neverExits(ThreadSample idle, WaitForGraph graph) {
    Object pool = idle.record.pool();
    String site = pool == null ? null : TaskHandler.siteOfPool(pool);
    String owner =
        pool == null
            ? "its timer"
            : site == null ? "its pool" : "the pool made at " + Phrases.brief(site);
    ReportText text =
        new ReportText(
            ("The JVM cannot exit: main has ended, but " + idle.name() + " stays idle,")
                + (" because " + owner + " was never shut down."));
    ThreadDescriber threads = new ThreadDescriber(graph, List.of(idle));
    return threads
        .describeHistory(threads.describeAll(text), idle)
        .remedy(Kind.STANDSTILL, Remedies.NEVER_SHUT_DOWN);
  }

  private Report explain() {
    WaitEdge edge = graph.of(root);
    if (edge != null && !(root.record.isMain() && edge.subject() == root.thread())) {
      return asDeadlock(edge);
    }
    peers.stream()
        .filter(peer -> peer.blocker != null && peer.blocker == root.blocker)
        .forEach(involved::add);
    peers.stream()
        .filter(peer -> peer.loop() != null && peer.loop() == root.loop())
        .forEach(bystanders::add);
    return CauseSearch.pinnedCarriers(members, graph)
        .or(() -> UnclosedResources.behind(root, graph))
        .map(this::because)
        .or(() -> Optional.ofNullable(causes.linkedFailure()).map(this::after))
        .or(() -> GonePeers.ofQueue(root, graph).map(this::because))
        .or(() -> inFullPool(/* needsLink= */ true))
        .or(this::underLock)
        .or(this::onOwnWorkers)
        .or(() -> inFullPool(/* needsLink= */ false))
        .or(() -> Optional.ofNullable(causes.latestFailure()).map(this::after))
        .orElseGet(this::withoutEvidence);
  }

  /** Every wait in the chain has an edge. It was no deadlock while an interrupt could come. */
  private Report asDeadlock(WaitEdge last) {
    int start =
        last.isAbandoned() ? chain.size() - 1 : Math.max(0, chain.indexOf(last.targets().get(0)));
    List<ThreadSample> core = chain.subList(start, chain.size());
    return DeadlockReport.of(
        new Hang(Hang.Proof.DEADLOCK, core, new LinkedHashSet<>(core), involved),
        chain.get(0),
        graph);
  }

  private Report because(Cause cause) {
    bystanders.addAll(peers);
    ReportText text = headline(cause.clause());
    cause.details().accept(text);
    return finish(text, cause.advice());
  }

  /** Looks for a library's workers that all wait. The JDK's pools can be seen into. */
  private Optional<Report> onOwnWorkers() {
    for (List<ThreadSample> group : words.groups(peers)) {
      ThreadSample worker = group.get(0);
      Optional<Cause> cause =
          WorkClassifier.isCallback(worker.stack())
              ? OwnWorkers.behind(worker, peers, graph)
              : Optional.empty();
      if (cause.isPresent()) {
        involved.addAll(group);
        String waits = Phrases.threads(group) + " " + words.waitsAt(worker);
        return Optional.of(
            finish(headline(waits + "; " + cause.get().clause()), cause.get().advice()));
      }
    }
    return Optional.empty();
  }

  private Report after(Failure failure) {
    String cause = Phrases.who(failure) + ", which was probably to " + act + ", ";
    ReportText text = headline(cause + Phrases.fate(failure));
    return finish(Phrases.describe(text, failure, Map.of()), Remedies.after(failure, root, act));
  }

  private Optional<Report> inFullPool(boolean needsLink) {
    for (Object pool : graph.pools.all()) {
      List<ThreadSample> workers = graph.pools.workers(pool);
      if (!members.containsAll(workers)) {
        continue; // A tool's pool, whose tasks are not the program's.
      }
      List<Object> queued = graph.pools.queued(pool);
      Object linked = causes.linkedTask(queued);
      boolean relevant = workers.stream().anyMatch(one -> causes.isRelevant(one.record.test()));
      if (linked != null || (!needsLink && relevant && !queued.isEmpty() && !isAwaited(pool))) {
        involved.addAll(workers);
        String cause =
            Phrases.task(TaskHandler.siteOf(linked != null ? linked : queued.get(0)))
                + (", which is probably to " + act + ", cannot start because ")
                + Phrases.workers(pool, workers)
                + (workers.size() == 1 ? " is waiting" : " are waiting");
        String size = "That pool has " + Phrases.count(queued.size(), "task") + " queued.";
        return Optional.of(finish(headline(cause).paragraph(size), Remedies.FULL_POOL));
      }
    }
    return Optional.empty();
  }

  /**
   * Whether the victim waits for the pool's only queued task, which is then no help to the root.
   */
  private boolean isAwaited(Object pool) {
    return involved.stream().map(graph::of).anyMatch(edge -> edge != null && edge.pool() == pool)
        && graph.pools.queued(pool).size() == 1;
  }

  /** Looks for a thread that wants a lock which the root holds. */
  private Optional<Report> underLock() {
    for (ThreadSample peer : peers) {
      WaitEdge edge = graph.of(peer);
      if (edge != null
          && edge.activity().isLock()
          && edge.targets().contains(root)
          && peer != root) {
        involved.add(peer);
        return Optional.of(finish(blaming(peer), Remedies.WAIT_UNDER_LOCK));
      }
    }
    return Optional.empty();
  }

  private Report withoutEvidence() {
    List<OperationCount> history = words.history(root);
    if (history.stream().allMatch(use -> use.operation() == Operation.COUNTED_DOWN)) {
      bystanders.addAll(peers);
    }
    if (root.loop() != null) {
      // Nothing records who writes what a loop polls, so any thread that has stopped will do.
      Failure ended = causes.lastEnded();
      Optional<ThreadSample> peer = peers.stream().filter(this::waitsElsewhere).findFirst();
      if (peer.isEmpty() && ended != null && !UserCode.isInLibrary(root.stack())) {
        return after(ended);
      } else if (peer.isPresent() || chain.size() > 1) {
        return finish(blaming(peer.orElse(chain.get(0))), Remedies.STUCK_PEER);
      }
    }
    return fromHistory(history);
  }

  /** A daemon that polls is left out, as it is likely to be a heartbeat. */
  private boolean waitsElsewhere(ThreadSample peer) {
    return !chain.contains(peer)
        && peer.loop() != root.loop()
        && !graph.chain(peer).contains(root)
        && (peer.loop() == null
            || peer.record.isVirtual
            || peer.record.task() != null
            || !peer.thread().isDaemon());
  }

  private Report fromHistory(List<OperationCount> history) {
    String counts = Phrases.permitsOut(history);
    if (counts != null) {
      return finish(
          headline(counts + ", so permits have probably leaked"), Remedies.LEAKED_PERMITS);
    }
    OperationCount latest = history.isEmpty() ? null : history.get(history.size() - 1);
    if (latest != null && latest.operation().isWakeUp()) {
      String site = latest.site();
      boolean one = latest.operation() == Operation.WOKE_ONE;
      String cause =
          ("the last wake-up" + (site == null ? "" : ", at " + Phrases.brief(site) + ","))
              + (one
                  ? " was for one waiter only, and probably went to another or came too early"
                  : " probably came too early");
      return finish(headline(cause), Remedies.lostWakeUp(one));
    }
    ReportText text = headline("no thread that could " + act + " can ever run again");
    return finish(text, Remedies.whereToLook(root, words.activity(root)));
  }

  private ReportText blaming(ThreadSample other) {
    return headline(other.name() + ", which is probably to " + act + ", " + words.waits(other));
  }

  private ReportText headline(String cause) {
    String waits = root.record.awaited() == root.thread() ? "joins itself" : words.waits(root);
    String headline = "Standstill: " + root.name() + " " + waits + "; " + cause;
    return new ReportText(ThreadDescriber.citing(headline, List.of(root)) + ".");
  }

  private Report finish(ReportText text, String remedy) {
    Set<ThreadSample> shown = new LinkedHashSet<>(involved);
    shown.addAll(bystanders);
    return words
        .describeHistory(new ThreadDescriber(graph, shown).describeAll(text), root)
        .remedy(Kind.STANDSTILL, remedy);
  }
}
