package org.fuellock.agent.internal.explain;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.fuellock.agent.internal.look.Debt;
import org.fuellock.agent.internal.look.Debts;
import org.fuellock.agent.internal.look.Stay;

/** Follows waits from debtor to debtor. */
public final class Chains {
  private Chains() {}

  /** Returns the thread, its first debtor that passes, and so on, until that ends or repeats. */
  public static List<Stay> from(Stay first, Debts debts, Predicate<Stay> passes) {
    Set<Stay> chain = new LinkedHashSet<>();
    for (Stay at = first; at != null && chain.add(at); ) {
      Debt debt = debts.of(at);
      at = debt == null ? null : debt.debtors().stream().filter(passes).findFirst().orElse(null);
    }
    return new ArrayList<>(chain);
  }

  public static Stay root(Stay first, Debts debts) {
    List<Stay> chain = from(first, debts, any -> true);
    return chain.get(chain.size() - 1);
  }
}
