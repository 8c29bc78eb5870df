package org.fuellock.agent.internal.judge;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.fuellock.agent.internal.bytecode.BusyWait;
import org.fuellock.agent.internal.bytecode.Trait;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.look.Debt;
import org.fuellock.agent.internal.look.Debts;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.agent.internal.look.Sweep;
import org.jspecify.annotations.Nullable;

/** Finds that no thread of the program can ever run again. */
final class Standstill {
  private Standstill() {}

  /** Its core is the threads that wait, and its members include those that are idle. */
  static @Nullable Hang find(Debts debts, Servers servers) {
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
            || mayGetLucky(members)
            || servers.isAmong(waiting)
        ? null
        : new Hang(true, waiting, members, members);
  }

  /** Whether all the program's threads have come to wait without limit, some only just now. */
  static boolean isForming(Sweep sweep) {
    boolean fresh = false;
    for (Stay stay : sweep.stays()) {
      if (stay.trail.origin == Code.PROGRAM) {
        if (stay.state != Thread.State.WAITING && !stay.takesTurns()) {
          return false;
        }
        fresh |= !stay.isSettled();
      }
    }
    return fresh;
  }

  /** Spares a running program the stack traces of its threads. */
  private static boolean isPlainlyLive(Stay stay, Debts debts) {
    if (stay.trail.origin != Code.PROGRAM) {
      return false;
    }
    if (!stay.isSettled() || stay.loop() != null) {
      return !stay.isSettled();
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

  /** A busy-wait may yet catch a lock that another lets go for a moment, or see a worker end. */
  private static boolean mayGetLucky(Set<Stay> members) {
    List<Stay> togglers =
        members.stream().filter(stay -> has(stay, Trait.TOGGLES_LOCK)).limit(2).toList();
    boolean ends = members.stream().anyMatch(Standstill::endsByItself);
    return members.stream()
        .anyMatch(
            stay ->
                (has(stay, Trait.ASKS_THREAD) && ends)
                    || (has(stay, Trait.ASKS_LOCK)
                        && togglers.stream().anyMatch(other -> other != stay)));
  }

  private static boolean has(Stay stay, Trait trait) {
    BusyWait loop = stay.loop();
    return loop != null && loop.has(trait);
  }

  /** An idle worker does, when its keep-alive is over. */
  private static boolean endsByItself(Stay member) {
    return member.state == Thread.State.TIMED_WAITING && !member.takesTurns();
  }

  /** A housekeeper may be a debtor, and so may a busy-wait that holds the lock only at times. */
  private static boolean mayBeServed(@Nullable Debt debt, Set<Stay> members) {
    return debt != null
        && !debt.needsOnlyOne()
        && debt.debtors().stream()
            .allMatch(
                debtor ->
                    !members.contains(debtor)
                        || endsByItself(debtor)
                        || (debt.doing.isLock() && has(debtor, Trait.TOGGLES_LOCK)))
        && !debt.isAbandoned();
  }
}
