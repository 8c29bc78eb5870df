package org.fuellock.agent.internal.explain;

import java.util.List;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.judge.Role;
import org.fuellock.agent.internal.look.Debts;
import org.fuellock.agent.internal.look.Doings;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.ghost.internal.report.Sightings.Doing;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.fuellock.ghost.internal.report.Sightings.Seen;
import org.fuellock.ghost.internal.report.Suspicions;

/** Explains a wait that is long, but may yet end. */
public final class SuspicionExplainer {
  private static final int MAX_CHAIN = 12;
  private static final int MAX_OTHERS = 64;

  private SuspicionExplainer() {}

  public static String explain(Stay waiter, String when, Debts debts) {
    List<Stay> chain = Chains.from(waiter, debts, any -> true).stream().limit(MAX_CHAIN).toList();
    Stay root = chain.get(chain.size() - 1);
    Portraits portraits = new Portraits(debts, chain);
    List<Seen> seen = chain.stream().map(portraits::of).toList();
    Doing doing = debts.of(root) == null ? Doings.of(root) : Doing.RUN;
    if (doing.compareTo(Doing.PROCESS) >= 0) {
      return Suspicions.of(when, seen, List.of(), null); // No other thread is to end that.
    }
    List<Stay> others =
        debts.sweep.stays().stream()
            .filter(stay -> !chain.contains(stay) && stay.trail.origin == Code.PROGRAM)
            .filter(stay -> Role.of(stay, debts) == Role.LIVE)
            .limit(MAX_OTHERS)
            .toList();
    Clues clues = new Clues(root, waiter.trail.test());
    Loss linked = clues.linkedLoss();
    return Suspicions.of(
        when,
        seen,
        new Portraits(debts, others).all(),
        linked != null ? linked : clues.latestLoss());
  }
}
