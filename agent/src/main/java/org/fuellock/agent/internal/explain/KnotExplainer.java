package org.fuellock.agent.internal.explain;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.fuellock.agent.internal.judge.Hang;
import org.fuellock.agent.internal.look.Debt;
import org.fuellock.agent.internal.look.Debts;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.agent.internal.trail.Losses;
import org.fuellock.ghost.internal.report.KnotReports;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.report.Sightings.Doing;
import org.fuellock.ghost.internal.report.Sightings.Held;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.fuellock.ghost.internal.report.Sightings.Seen;
import org.jspecify.annotations.Nullable;

/** Explains a cycle, or a wait whose debtor is gone. */
public final class KnotExplainer {
  /** A longer cycle is described by its start. */
  private static final int MAX_CYCLE = 64;

  private KnotExplainer() {}

  /** Shows the knot, and how the victim, if there is one, comes to wait for it. */
  public static Report explain(Hang hang, @Nullable Stay victim, Debts debts) {
    Set<Stay> shown = new LinkedHashSet<>(hang.needed());
    if (victim != null) {
      shown.addAll(Chains.from(victim, debts, hang.members()::contains));
    }
    Portraits portraits = new Portraits(debts, shown);
    for (Stay stay : hang.core()) {
      Loss loss = lossOf(debts.of(stay));
      if (loss != null) {
        return KnotReports.abandoned(portraits.of(stay), loss, portraits.all());
      }
    }
    List<Seen> cycle = hang.core().stream().limit(MAX_CYCLE).map(portraits::of).toList();
    return KnotReports.deadlock(cycle, portraits.all());
  }

  /** A dropped task is the cause even where the thread that dropped it is part of a cycle. */
  private static @Nullable Loss lossOf(@Nullable Debt debt) {
    if (debt == null) {
      return null;
    }
    if (debt.doing == Doing.DROPPED_TASK) {
      Losses.Drop drop = Losses.dropOf(debt.subject);
      return drop == null ? debt.loss : drop.loss();
    }
    return debt.loss == null
        ? null
        : debt.loss.holding(new Held(Names.ofLostHold(debt), debt.lostSites));
  }
}
