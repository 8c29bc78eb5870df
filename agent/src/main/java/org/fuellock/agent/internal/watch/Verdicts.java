package org.fuellock.agent.internal.watch;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.fuellock.agent.internal.explain.Chains;
import org.fuellock.agent.internal.explain.Explanation;
import org.fuellock.agent.internal.explain.KnotExplainer;
import org.fuellock.agent.internal.explain.StandstillExplainer;
import org.fuellock.agent.internal.judge.Hang;
import org.fuellock.agent.internal.junit.Tests;
import org.fuellock.agent.internal.look.Debts;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.ghost.internal.report.Report;

/** Decides which of the certain hangs are news, and for whom. */
final class Verdicts {
  private final Tests tests;
  private final Rescue rescue;
  private final Sentence sentence;
  private final Set<Stay> known = Collections.newSetFromMap(new WeakHashMap<>());

  Verdicts(boolean fails, Tests tests, Rescue rescue) {
    this.tests = tests;
    this.rescue = rescue;
    this.sentence = new Sentence(fails, rescue);
  }

  void act(List<Hang> hangs, Debts debts) {
    for (Hang hang : hangs) {
      if (!hang.isStandstill()) {
        onKnot(hang, debts);
      } else if (!rescue.isUnderWay()) {
        onStandstill(hang, debts);
      }
    }
  }

  /** A knot that is known matters again when a test, or the program, comes to depend on it. */
  private void onKnot(Hang hang, Debts debts) {
    if (hang.members().stream().anyMatch(rescue::isFreeing)) {
      return;
    }
    List<Stay> victims = Victims.among(hang.members());
    if (hang.members().stream().noneMatch(known::contains)
        || (sentence.isEnforced() && !victims.isEmpty())) {
      Report report = KnotExplainer.explain(hang, victims.isEmpty() ? null : victims.get(0), debts);
      sentence.pass(new Explanation(report, hang.members()), victims, List.of());
    }
    known.addAll(hang.members());
  }

  /** Takes one victim at a time, since freeing it may free those of other tests. */
  private void onStandstill(Hang hang, Debts debts) {
    List<Stay> victims = Victims.among(hang.core());
    // If main is alive and is no victim, it waits for a build tool, which is outside the
    // standstill.
    boolean mainEnded = debts.sweep.stays().stream().noneMatch(stay -> stay.trail.isMain());
    if (victims.isEmpty() && mainEnded && tests.open().isEmpty()) {
      victims = hang.core().stream().filter(stay -> !stay.thread().isDaemon()).toList();
      if (victims.isEmpty()) {
        onIdleThreads(hang, debts);
      }
    }
    victims.stream()
        .filter(stay -> sentence.isEnforced() || !known.contains(Chains.root(stay, debts)))
        .min(
            Comparator.comparing(
                stay -> Chains.root(stay, debts).trail.test() != stay.trail.test()))
        .ifPresent(
            victim -> {
              sentence.pass(
                  new StandstillExplainer(hang, victim, debts).explain(),
                  List.of(victim),
                  hang.core());
              known.addAll(hang.core());
            });
  }

  /**
   * Once {@code main} has ended, a pool or a timer that was never shut down keeps the JVM alive.
   */
  private void onIdleThreads(Hang hang, Debts debts) {
    List<Stay> idle = hang.members().stream().filter(stay -> !stay.thread().isDaemon()).toList();
    if (!idle.isEmpty() && idle.stream().allMatch(Verdicts::staysForEver) && known.addAll(idle)) {
      sentence.pass(
          new Explanation(StandstillExplainer.neverExits(idle.get(0), debts), idle),
          idle,
          List.of());
    }
  }

  /** A worker with a keep-alive ends by itself. */
  private static boolean staysForEver(Stay idle) {
    return idle.state == Thread.State.WAITING
        && (idle.trail.pool() != null
            || idle.thread().getClass().getName().equals("java.util.TimerThread"));
  }
}
