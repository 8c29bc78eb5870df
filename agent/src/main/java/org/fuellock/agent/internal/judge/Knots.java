package org.fuellock.agent.internal.judge;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.fuellock.agent.internal.look.Debt;
import org.fuellock.agent.internal.look.Debts;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.ghost.internal.waits.Stuck;

/** Finds the waits whose debtors form a cycle or are gone, whatever other threads do. */
final class Knots {
  private final Map<Stay, Debt> waits = new LinkedHashMap<>();
  private final Set<Stay> stuck;

  Knots(Debts debts) {
    for (Stay stay : debts.sweep.stays()) {
      boolean endless =
          stay.isSettled() && (stay.state == Thread.State.RUNNABLE || stay.isWaitingForOthers());
      Debt debt = endless ? debts.of(stay) : null;
      if (debt != null && !expectsRescue(stay, debt) && !Role.isRunnersWait(stay)) {
        waits.put(stay, debt);
      }
    }
    stuck = Stuck.among(waits);
  }

  /**
   * Programs use {@code lockInterruptibly} so that another thread can break a cycle, and have
   * {@code main} join itself to stay alive. These hang only if no other thread can run.
   */
  private static boolean expectsRescue(Stay stay, Debt debt) {
    if (stay.trail.isMain() && debt.subject == stay.thread()) {
      return true;
    }
    return stay.checked() == null
        && debt.subject == stay.blocker
        && debt.doing.isLock()
        && stay.trail.asksInterruptibly();
  }

  /** Sorts the stuck threads by where their first stuck debtors lead. */
  List<Hang> hangs() {
    List<Hang> hangs = new ArrayList<>();
    Map<Stay, Hang> placed = new HashMap<>();
    IdentityHashMap<Object, Hang> abandoned = new IdentityHashMap<>();
    for (Stay start : stuck) {
      Set<Stay> path = new LinkedHashSet<>();
      Stay at = start;
      while (!placed.containsKey(at) && path.add(at) && !debt(at).isAbandoned()) {
        at = debt(at).debtors().stream().filter(stuck::contains).findFirst().orElseThrow();
      }
      Hang hang =
          placed.containsKey(at)
              ? placed.get(at)
              : debt(at).isAbandoned() ? abandoned.get(debt(at).subject) : null;
      if (hang == null) {
        List<Stay> walked = new ArrayList<>(path);
        List<Stay> core = walked.subList(walked.indexOf(at), walked.size());
        Set<Stay> needed = withDebtors(core);
        hang = new Hang(false, core, needed, new LinkedHashSet<>(needed));
        hangs.add(hang);
        if (debt(at).isAbandoned()) {
          abandoned.put(debt(at).subject, hang);
        }
      }
      for (Stay stay : path) {
        placed.put(stay, hang);
        hang.members().add(stay);
      }
    }
    return hangs;
  }

  private Set<Stay> withDebtors(List<Stay> core) {
    Set<Stay> members = new LinkedHashSet<>(core);
    Queue<Stay> next = new ArrayDeque<>(members);
    Set<List<Stay>> followed = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Stay stay = next.poll(); stay != null; stay = next.poll()) {
      if (followed.add(debt(stay).debtors())) {
        debt(stay).debtors().stream()
            .filter(stuck::contains)
            .filter(members::add)
            .forEach(next::add);
      }
    }
    return members;
  }

  private Debt debt(Stay stay) {
    return requireNonNull(waits.get(stay));
  }
}
