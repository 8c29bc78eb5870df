package org.fuellock.ghost.internal.rules;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.fuellock.ghost.internal.report.Findings.Debt;
import org.fuellock.ghost.internal.state.ThreadState;
import org.fuellock.ghost.internal.waits.Wait;
import org.fuellock.ghost.internal.waits.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * Shows the agent who waits for whom in checked code. The agent has a class loader of its own, so
 * it calls this by name, and only types of the JDK cross over.
 *
 * <p>It does not take the mutex, whose holder may be one of the threads that hang. So a wait that
 * it shows may be torn, and counts only once it has been shown twice.
 */
public final class WaitExport {
  /** Equal for two looks at the same wait. */
  private record Identity(Wait look) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Identity that && look.isSameAs(that.look);
    }

    @Override
    public int hashCode() {
      return look.waiter().hashCode();
    }
  }

  private WaitExport() {}

  /** Returns the facts, by name, of each wait whose debtor is a thread that has not ended. */
  public static Map<Thread, Map<String, Object>> waits() {
    List<ThreadState> all = ThreadState.all();
    Map<Waiter, Thread> running = new HashMap<>();
    for (ThreadState state : all) {
      Thread thread = state.javaThread();
      if (thread != null && !state.hasEnded()) {
        running.put(state.waiting, thread);
      }
    }
    IdentityHashMap<Thread, Map<String, Object>> waits = new IdentityHashMap<>();
    for (ThreadState state : all) {
      Thread thread = running.get(state.waiting);
      Wait wait = thread == null ? null : state.waiting.look(state.waiting);
      Thread debtor = wait == null ? null : running.get(wait.debtors().get(0));
      if (wait != null && debtor != null) {
        waits.put(thread, facts(wait, debtor));
      }
    }
    return waits;
  }

  private static Map<String, Object> facts(Wait wait, Thread debtor) {
    Debt debt = wait.awaited();
    return Map.of(
        "identity",
        new Identity(wait),
        "debtor",
        debtor,
        "exact",
        wait.isExact(),
        "turns",
        wait.turns(),
        "isLock",
        debt != null && debt.label().isLock(),
        "subject",
        debt == null ? "" : debt.label().toString(),
        "site",
        debt == null || !debt.site().isKnown() ? "" : debt.site().topFrame());
  }
}
