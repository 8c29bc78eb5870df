package org.fuellock.agent.internal.explain;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.fuellock.agent.internal.judge.Hang;
import org.fuellock.agent.internal.look.Debt;
import org.fuellock.agent.internal.look.Debts;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.agent.internal.trail.History;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.report.Sightings.Act;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.fuellock.ghost.internal.report.StandstillReports;
import org.jspecify.annotations.Nullable;

/**
 * Explains a standstill, from the victim's point of view. The <b>root</b> is the thread at the end
 * of the victim's chain of debtors. Causes are tried in the order of the strength of their
 * evidence.
 */
public final class StandstillExplainer {
  private final Debts debts;
  private final List<Stay> chain;
  private final Stay root;
  private final Clues clues;

  /** The waiting threads that belong to the victim's test, or all of them. */
  private final List<Stay> peers;

  private final Set<Stay> involved = new LinkedHashSet<>();

  /** These are shown, but only a guess links them, so they are not freed for its sake. */
  private final List<Stay> onlookers = new ArrayList<>();

  public StandstillExplainer(Hang hang, Stay victim, Debts debts) {
    this.debts = debts;
    this.chain = Chains.from(victim, debts, any -> true);
    this.root = chain.get(chain.size() - 1);
    this.clues = new Clues(root, victim.trail.test());
    this.peers = hang.core().stream().filter(stay -> clues.isRelevant(stay.trail.test())).toList();
    involved.add(root);
    involved.addAll(chain);
  }

  /** The idle thread alone keeps the JVM from exiting. */
  public static Report neverExits(Stay idle, Debts debts) {
    Portraits portraits = new Portraits(debts, List.of(idle));
    Object pool = idle.trail.pool();
    return StandstillReports.neverExits(
        portraits.of(idle), pool == null ? null : portraits.pool(pool, null));
  }

  public Explanation explain() {
    Debt debt = debts.of(root);
    if (debt != null && !(root.trail.isMain() && debt.subject == root.thread())) {
      return asKnot(debt);
    }
    peers.stream()
        .filter(peer -> peer.blocker != null && peer.blocker == root.blocker)
        .forEach(involved::add);
    peers.stream()
        .filter(peer -> peer.loop() != null && peer.loop() == root.loop())
        .forEach(onlookers::add);
    Loss linked = clues.linkedLoss();
    if (linked != null) {
      return afterLoss(linked);
    }
    Explanation found = inFullPool(/* needsLink= */ true);
    found = found != null ? found : whileHolding();
    found = found != null ? found : inFullPool(/* needsLink= */ false);
    if (found != null) {
      return found;
    }
    Loss latest = clues.latestLoss();
    if (latest != null) {
      return afterLoss(latest);
    }
    if (History.uses(Names.hashOfAwaited(root)).stream()
        .allMatch(use -> use.act() == Act.COUNTED_DOWN)) {
      onlookers.addAll(peers);
    }
    found = root.loop() == null ? null : ofBusyWait();
    if (found != null) {
      return found;
    }
    return report(
        portraits ->
            StandstillReports.unexplained(portraits.of(root), clues.lastEnded(), portraits.all()));
  }

  /**
   * Every wait in the chain has a debtor. It was no verdict while an interrupt could still come.
   */
  private Explanation asKnot(Debt last) {
    int start =
        last.isAbandoned() ? chain.size() - 1 : Math.max(0, chain.indexOf(last.debtors().get(0)));
    List<Stay> core = chain.subList(start, chain.size());
    Hang knot = new Hang(false, core, new LinkedHashSet<>(core), involved);
    return new Explanation(KnotExplainer.explain(knot, chain.get(0), debts), involved);
  }

  private Explanation afterLoss(Loss loss) {
    return report(
        portraits -> StandstillReports.afterLoss(portraits.of(root), loss, portraits.all()));
  }

  private @Nullable Explanation inFullPool(boolean needsLink) {
    for (Object pool : debts.crews.pools()) {
      List<Stay> workers = debts.crews.workers(pool);
      List<Object> queued = debts.crews.queued(pool);
      Object linked = clues.linkedTask(queued);
      boolean relevant = workers.stream().anyMatch(worker -> clues.isRelevant(worker.trail.test()));
      if (linked != null || (!needsLink && relevant && !queued.isEmpty() && !isAwaited(pool))) {
        involved.addAll(workers);
        Object task = linked != null ? linked : queued.get(0);
        return report(
            portraits ->
                StandstillReports.inFullPool(
                    portraits.of(root), portraits.pool(pool, task), portraits.all()));
      }
    }
    return null;
  }

  /** Whether the victim waits for a task of the pool. That task is then no help to the root. */
  private boolean isAwaited(Object pool) {
    return involved.stream().map(debts::of).anyMatch(debt -> debt != null && debt.pool == pool)
        && debts.crews.queued(pool).size() == 1;
  }

  private @Nullable Explanation whileHolding() {
    for (Stay peer : peers) {
      Debt debt = debts.of(peer);
      if (debt != null && debt.doing.isLock() && debt.debtors().contains(root) && peer != root) {
        involved.add(peer);
        return report(
            portraits ->
                StandstillReports.whileHolding(
                    portraits.of(root), portraits.of(peer), portraits.all()));
      }
    }
    return null;
  }

  /** Nothing records who writes what a loop polls, so any thread that has stopped will do. */
  private @Nullable Explanation ofBusyWait() {
    Loss ended = clues.lastEnded();
    Stay peer = stuckPeer();
    if (peer == null && ended != null) {
      return afterLoss(ended);
    }
    Stay stuck = peer == null ? chain.get(0) : peer;
    return stuck == root
        ? null
        : report(
            portraits ->
                StandstillReports.besideStuck(
                    portraits.of(root), portraits.of(stuck), ended, portraits.all()));
  }

  /** Returns a thread that waits for something else. A daemon that polls is likely a heartbeat. */
  private @Nullable Stay stuckPeer() {
    return peers.stream()
        .filter(peer -> !chain.contains(peer) && peer.loop() != root.loop())
        .filter(peer -> !Chains.from(peer, debts, any -> true).contains(root))
        .filter(
            peer ->
                peer.loop() == null
                    || peer.trail.isVirtual
                    || peer.trail.task() != null
                    || !peer.thread().isDaemon())
        .findFirst()
        .orElse(null);
  }

  private Explanation report(Function<Portraits, Report> wording) {
    Set<Stay> shown = new LinkedHashSet<>(involved);
    shown.addAll(onlookers);
    return new Explanation(wording.apply(new Portraits(debts, shown)), involved);
  }
}
