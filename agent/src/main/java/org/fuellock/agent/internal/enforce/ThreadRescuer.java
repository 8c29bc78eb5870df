package org.fuellock.agent.internal.enforce;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.loopanalysis.BusyWait;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.snapshot.JvmSnapshot;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.rules.Violations;
import org.jspecify.annotations.Nullable;

/**
 * Frees the threads of a hang in a test. First it interrupts them, which programs are written for.
 * A thread that then parks on the same object again, as in {@code lock()}, has a violation thrown
 * out of that park, and a busy-wait gets one at its next turn. A thread that is blocked on a
 * monitor or on a class initialiser cannot be interrupted, and goes on only if the holder is freed.
 */
public final class ThreadRescuer {
  private static final String FREED =
      "This thread was freed from a hang. The report was printed to standard error.";

  private record RescueAttempt(ThreadSample hung, @Nullable TestRun test, Kind kind) {}

  private final Map<ThreadRecord, RescueAttempt> underWay = new HashMap<>();
  private final Set<ThreadRecord> tried = Collections.newSetFromMap(new WeakHashMap<>());

  static boolean canFree(ThreadSample sample) {
    return sample.state == Thread.State.WAITING || sample.takesTurns();
  }

  void free(Collection<ThreadSample> samples, Kind kind) {
    for (ThreadSample sample : samples) {
      tried.add(sample.record);
      if (sample.loop() != null) {
        // It may swallow the interrupt, and then be in the same loop anew.
        BusyWait loop = sample.loop();
        TestRun test = sample.record.test();
        sample.record.setEscape(
            () ->
                sample.record.busyWait.loop() == loop && sample.record.test() == test
                    ? escape(LockSupport.getBlocker(sample.thread()), kind)
                    : null);
      }
      if (canFree(sample)) {
        underWay.put(sample.record, new RescueAttempt(sample, sample.record.test(), kind));
      }
    }
    // One that is freed may free the next, which then goes on to other work.
    for (ThreadSample sample : samples) {
      RescueAttempt attempt = underWay.get(sample.record);
      TestRun test = attempt == null ? null : attempt.test();
      if (test != null && test.runner() == sample.record) {
        test.interrupt();
      } else if (attempt != null && sample.record.test() == test) {
        JdkThreads.interrupt(sample.thread());
      }
    }
  }

  public boolean isUnderWay() {
    return !underWay.isEmpty();
  }

  boolean isFreeing(ThreadSample sample) {
    return underWay.containsKey(sample.record);
  }

  boolean hasTried(ThreadSample sample) {
    return tried.contains(sample.record);
  }

  /** Takes the second step for each thread that has seen its interrupt, and still waits. */
  public void escalate(JvmSnapshot snapshot) {
    underWay.values().removeIf(attempt -> isOver(attempt, snapshot.of(attempt.hung().thread())));
  }

  private static boolean isOver(RescueAttempt attempt, @Nullable ThreadSample now) {
    ThreadSample hung = attempt.hung();
    if (now == null || now.record.test() != attempt.test()) {
      return true;
    }
    if (hung.loop() != null) {
      return now != hung;
    }
    if (now == hung && hung.checked() == null && JdkThreads.isInterrupted(hung.thread())) {
      return false; // It has not been scheduled yet.
    }
    if (canFree(now)
        && now.blocker == hung.blocker
        && (now.checked() != null || now.isParked())
        && Feature.RESCUE.isOn()) {
      now.record.setEscape(() -> isStillIn(now) ? escape(now.blocker, attempt.kind()) : null);
      LockSupport.unpark(now.thread());
    }
    return true;
  }

  /** Runs on the thread, back from a park. Another that was freed may have let it go meanwhile. */
  private static boolean isStillIn(ThreadSample sample) {
    return sample.checked() == null
        ? sample.record.parks() == sample.parks + 1
        : LockSupport.getBlocker(Thread.currentThread()) == sample.blocker;
  }

  /** Runs on the thread that is freed. */
  private static Error escape(@Nullable Object blocker, Kind kind) {
    try {
      if (blocker != null) {
        JdkLocks.leaveQueue(blocker);
      }
    } catch (RuntimeException | LinkageError e) {
      Feature.RESCUE.fail(e);
    }
    LockSupport.setCurrentBlocker(null);
    return Violations.of(new Report(kind, FREED, null));
  }
}
