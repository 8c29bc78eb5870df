package org.fuellock.agent.internal.watch;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.agent.internal.bytecode.BusyWait;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.agent.internal.look.Sweep;
import org.fuellock.agent.internal.trail.TestRun;
import org.fuellock.agent.internal.trail.Trail;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.rules.Violations;
import org.jspecify.annotations.Nullable;

/**
 * Frees the threads of a hang in a test. First it interrupts them, which programs are written for.
 * A thread that then parks on the same thing again, as in {@code lock()} or {@code join()}, gets a
 * violation thrown out of that park, and a busy-wait gets one at its next turn. One that is blocked
 * on a monitor or a class can only be freed by freeing its debtor.
 */
final class Rescue {
  private static final String FREED =
      "This thread was freed from a hang. The report was printed to standard error.";

  private record Attempt(Stay hung, @Nullable TestRun test, Kind kind) {}

  private final Map<Trail, Attempt> underWay = new HashMap<>();
  private final Set<Trail> tried = Collections.newSetFromMap(new WeakHashMap<>());

  static boolean canFree(Stay stay) {
    return stay.state == Thread.State.WAITING || stay.takesTurns();
  }

  void free(Collection<Stay> stays, Kind kind) {
    for (Stay stay : stays) {
      tried.add(stay.trail);
      if (stay.loop() != null) {
        // It may swallow the interrupt, and then be in the same loop anew.
        BusyWait loop = stay.loop();
        TestRun test = stay.trail.test();
        stay.trail.setEscape(
            () ->
                stay.trail.spin.loop() == loop && stay.trail.test() == test
                    ? escape(LockSupport.getBlocker(stay.thread()), kind)
                    : null);
      }
      if (canFree(stay)) {
        underWay.put(stay.trail, new Attempt(stay, stay.trail.test(), kind));
      }
    }
    // One that is freed may free the next, which then goes on to other work.
    for (Stay stay : stays) {
      Attempt attempt = underWay.get(stay.trail);
      TestRun test = attempt == null ? null : attempt.test();
      if (test != null && test.runner() == stay.trail) {
        test.interrupt();
      } else if (attempt != null && stay.trail.test() == test) {
        stay.thread().interrupt();
      }
    }
  }

  boolean isUnderWay() {
    return !underWay.isEmpty();
  }

  boolean isFreeing(Stay stay) {
    return underWay.containsKey(stay.trail);
  }

  boolean hasTried(Stay stay) {
    return tried.contains(stay.trail);
  }

  /** Takes the second step for each thread that has seen its interrupt, and still waits. */
  void press(Sweep sweep) {
    underWay.values().removeIf(attempt -> isOver(attempt, sweep.of(attempt.hung().thread())));
  }

  private static boolean isOver(Attempt attempt, @Nullable Stay now) {
    Stay hung = attempt.hung();
    if (now == null || now.trail.test() != attempt.test()) {
      return true;
    }
    if (hung.loop() != null) {
      return now != hung;
    }
    if (now == hung && hung.checked() == null && hung.thread().isInterrupted()) {
      return false; // It has not been scheduled yet.
    }
    if (canFree(now)
        && now.blocker == hung.blocker
        && (now.checked() != null || now.isParked())
        && Part.RESCUE.isOn()) {
      now.trail.setEscape(() -> isStillIn(now) ? escape(now.blocker, attempt.kind()) : null);
      LockSupport.unpark(now.thread());
    }
    return true;
  }

  /** Runs on the thread, back from a park. Another that was freed may have let it go meanwhile. */
  private static boolean isStillIn(Stay stay) {
    return stay.checked() == null
        ? stay.trail.parks() == stay.parks + 1
        : LockSupport.getBlocker(Thread.currentThread()) == stay.blocker;
  }

  /** Runs on the thread that is freed. */
  private static Error escape(@Nullable Object blocker, Kind kind) {
    try {
      if (blocker != null) {
        Locks.leaveQueue(blocker);
      }
    } catch (RuntimeException | LinkageError e) {
      Part.RESCUE.fail(e);
    }
    LockSupport.setCurrentBlocker(null);
    return Violations.of(new Report(kind, FREED, null));
  }
}
