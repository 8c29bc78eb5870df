package org.fuellock.agent.internal.judge;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.look.Debt;
import org.fuellock.agent.internal.look.Debts;
import org.fuellock.agent.internal.look.Stay;
import org.jspecify.annotations.Nullable;

/** Finds that no thread of the program can ever run again. */
final class Standstill {
  private Standstill() {}

  /** Its core is the threads that wait, and its members include those that are idle. */
  static @Nullable Hang find(Debts debts) {
    if (!debts.sweep.isComplete()
        || debts.sweep.stays().stream().anyMatch(stay -> isPlainlyLive(stay, debts))) {
      return null;
    }
    List<Stay> waiting = new ArrayList<>();
    Set<Stay> members = new LinkedHashSet<>();
    for (Stay stay : debts.sweep.stays()) {
      Role role = Role.of(stay, debts);
      if (role == Role.LIVE || (role != Role.APART && !stay.isSettled())) {
        return null;
      }
      if (role != Role.APART) {
        members.add(stay);
      }
      if (role == Role.WAITING) {
        waiting.add(stay);
      }
    }
    return waiting.stream().anyMatch(stay -> mayBeServed(debts.of(stay), members))
        ? null
        : new Hang(true, waiting, members, members);
  }

  /** Spares a running program the stack traces of its threads. */
  private static boolean isPlainlyLive(Stay stay, Debts debts) {
    if (stay.trail.origin != Code.PROGRAM) {
      return false;
    }
    if (!stay.isSettled()) {
      return true;
    }
    Object pool = stay.trail.pool();
    boolean timed =
        stay.state == Thread.State.TIMED_WAITING
            && stay.checked() == null
            && !stay.trail.runsTests();
    return (timed
            && (pool == null || stay.trail.task() != null || !debts.crews.queued(pool).isEmpty()))
        || (stay.state == Thread.State.RUNNABLE && debts.of(stay) == null);
  }

  /** A housekeeper may be a debtor; and an idle worker ends when its keep-alive is over. */
  private static boolean mayBeServed(@Nullable Debt debt, Set<Stay> members) {
    return debt != null
        && !debt.needsOnlyOne()
        && debt.debtors().stream()
            .allMatch(
                debtor ->
                    !members.contains(debtor)
                        || (debtor.state == Thread.State.TIMED_WAITING && debtor.checked() == null))
        && !debt.isAbandoned();
  }
}
