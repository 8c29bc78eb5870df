package org.fuellock.agent.internal.watch;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.fuellock.agent.internal.explain.SuspicionExplainer;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Console;
import org.fuellock.agent.internal.judge.Hang;
import org.fuellock.agent.internal.judge.Role;
import org.fuellock.agent.internal.look.Debts;
import org.fuellock.agent.internal.look.Doings;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.ghost.internal.report.Sightings.Doing;
import org.jspecify.annotations.Nullable;

/** Prints a suspicion, once, for each wait of {@code main} or of a test that outlasts the limit. */
final class Stalls {
  private final @Nullable Duration limit;
  private final Set<Stay> considered = Collections.newSetFromMap(new WeakHashMap<>());

  Stalls(@Nullable Duration limit) {
    this.limit = limit;
  }

  void check(List<Hang> hangs, Debts debts) {
    if (limit == null) {
      return;
    }
    long limitNanos = limit.toNanos();
    long now = System.nanoTime();
    for (Stay stay : debts.sweep.stays()) {
      boolean watched = stay.trail.isMain() || Victims.isTestBody(stay.trail);
      if (watched
          && stay.isSettled()
          && now - stay.sinceNanos >= limitNanos
          && considered.add(stay)) {
        boolean judged = hangs.stream().anyMatch(hang -> hang.members().contains(stay));
        if (!judged && isProgramsWait(stay, debts)) {
          Console.print(
              "fuellock: " + SuspicionExplainer.explain(stay, "after " + words(limit), debts));
        }
      }
    }
  }

  /** A sleep waits for nobody. */
  private static boolean isProgramsWait(Stay stay, Debts debts) {
    Doing doing = Doings.of(stay);
    return Code.hasProgram(stay.stack())
        && !Role.isRunnersWait(stay)
        && (debts.of(stay) != null || (doing != Doing.SLEEP && doing != Doing.RUN));
  }

  private static String words(Duration duration) {
    return duration.toMillisPart() == 0 ? duration.toSeconds() + " s" : duration.toMillis() + " ms";
  }
}
