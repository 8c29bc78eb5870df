package org.fuellock.agent.internal.judge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fuellock.agent.internal.bytecode.BusyWait;
import org.fuellock.agent.internal.bytecode.Receivers;
import org.fuellock.agent.internal.look.Debts;
import org.fuellock.agent.internal.look.Stay;

/**
 * Says which hangs are certain.
 *
 * <p>Threads are read one by one while others run, so what one sweep finds may never have been true
 * at one instant. But if the next sweep has the same stays, none of those threads ran in between,
 * and only they could have changed what was read of them. So a hang that is found twice was real,
 * however short or long the time between. A wake-up that is still on its way shows in the stay.
 *
 * <p>A thread in a busy-wait does run. It counts once it has taken a whole turn after the first of
 * those sweeps: it has then read all that the others left, and stayed.
 */
public final class Judge {

  // The members of the last sweep's hangs, each with its turns when it was first found in one.
  private final Map<Stay, Long> inKnots = new HashMap<>();
  private final Map<Stay, Long> inStandstill = new HashMap<>();

  private final Servers servers;
  private boolean undecided;

  public Judge(Receivers receivers) {
    this.servers = new Servers(receivers);
  }

  /** Returns the certain hangs. If there are knots, a standstill around them comes last. */
  public List<Hang> judge(Debts debts) {
    undecided = false;
    List<Hang> knots = new ArrayList<>(new Knots(debts).hangs());
    // Checked mode throws in a thread of a cycle that it can see whole, and that one goes on.
    boolean resolves =
        knots.removeIf(hang -> hang.core().stream().allMatch(stay -> stay.checked() != null));
    List<Hang> certain = confirm(knots, inKnots);
    Hang standstill = resolves || undecided ? null : Standstill.find(debts, servers);
    certain.addAll(confirm(standstill == null ? List.of() : List.of(standstill), inStandstill));
    undecided |= standstill == null && Standstill.isForming(debts.sweep);
    return certain;
  }

  /** Whether the last sweep had, or nearly had, a hang that the next may confirm. */
  public boolean isUndecided() {
    return undecided;
  }

  private List<Hang> confirm(List<Hang> hangs, Map<Stay, Long> suspects) {
    List<Hang> certain = new ArrayList<>();
    Map<Stay, Long> next = new HashMap<>();
    for (Hang hang : hangs) {
      // Threads that keep arriving behind a knot must not put its verdict off for ever.
      Set<Stay> confirmed = new LinkedHashSet<>();
      for (Stay stay : hang.members()) {
        Long first = suspects.get(stay);
        BusyWait loop = stay.loop();
        if (first == null && loop != null) {
          loop.doubt();
        }
        next.put(stay, first == null ? stay.turns() : first);
        if (first != null
            && stay.turns() - first >= stay.turnsToShow()
            && (loop == null || !loop.isDoubted())) {
          confirmed.add(stay);
        }
      }
      if (confirmed.containsAll(hang.needed())) {
        certain.add(new Hang(hang.isStandstill(), hang.core(), hang.needed(), confirmed));
      } else {
        undecided = true;
      }
    }
    suspects.clear();
    suspects.putAll(next);
    return certain;
  }
}
