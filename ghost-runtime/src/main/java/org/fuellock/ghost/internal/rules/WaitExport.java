package org.fuellock.ghost.internal.rules;

import static java.util.Map.entry;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.fuellock.ghost.internal.report.Findings.OpenObligation;
import org.fuellock.ghost.internal.state.ThreadState;
import org.fuellock.ghost.internal.waits.ObservedWait;
import org.fuellock.ghost.internal.waits.WaitNode;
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
  private record Identity(ObservedWait look) {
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

  /** Returns the facts, by name, of each wait whose target is a thread that has not ended. */
  public static Map<Thread, Map<String, Object>> waits() {
    List<ThreadState> all = ThreadState.all();
    Map<WaitNode, Thread> running = new HashMap<>();
    for (ThreadState state : all) {
      Thread thread = state.javaThread();
      if (thread != null && !state.hasEnded()) {
        running.put(state.waiting, thread);
      }
    }
    IdentityHashMap<Thread, Map<String, Object>> waits = new IdentityHashMap<>();
    for (ThreadState state : all) {
      Thread thread = running.get(state.waiting);
      ObservedWait wait = thread == null ? null : state.waiting.look(state.waiting);
      Thread target = wait == null ? null : running.get(wait.target());
      if (wait != null && target != null) {
        waits.put(thread, facts(wait, target));
      }
    }
    return waits;
  }

  private static Map<String, Object> facts(ObservedWait wait, Thread target) {
    OpenObligation owed = wait.awaited();
    return Map.ofEntries(
        entry("identity", new Identity(wait)),
        entry("target", target),
        entry("exact", wait.isExact()),
        entry("turns", wait.turns()),
        entry("isLock", owed != null && owed.label().isLock()),
        entry("subject", owed == null ? "" : owed.label().toString()),
        entry("site", owed == null || !owed.site().isKnown() ? "" : owed.site().topFrame()));
  }
}
