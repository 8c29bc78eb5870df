package org.fuellock.agent.internal.enforce;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.fuellock.agent.internal.jdk.JdkSockets;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.report.StallWarning;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Report;
import org.jspecify.annotations.Nullable;

/**
 * Ends a stall: it fails the test and frees its threads, or else halts the JVM. Unlike the threads
 * of a hang, these may run or be in I/O, so it cannot be told beforehand whether they can be freed.
 * A test that is still stalled when the limit has passed again halts the JVM.
 */
final class StallEnforcer {
  /** A test may stall once more in its clean-up. */
  private static final int MAX_STALLS_PER_TEST = 2;

  private final HangEnforcer enforcer;
  private final ThreadRescuer rescuer;

  /** Where each test that has been failed was stalled. */
  private final Map<TestRun, String> places = new WeakHashMap<>();

  StallEnforcer(HangEnforcer enforcer, ThreadRescuer rescuer) {
    this.enforcer = enforcer;
    this.rescuer = rescuer;
  }

  void enforce(Report report, @Nullable ThreadSample victim, Collection<ThreadSample> stuck) {
    TestRun test = victim == null || !victim.record.isTestBody() ? null : victim.record.test();
    if (test == null || !test.hasHung()) {
      print(report);
    }
    if (!enforcer.isEnforced()) {
      return;
    } else if (victim == null || test == null) {
      enforcer.abortTestsAndHalt();
      return;
    }
    String place = String.valueOf(UserCode.site(victim.stack()));
    int stalls = test.fail(() -> HangEnforcer.violation(report, victim.stack()));
    if (stalls > MAX_STALLS_PER_TEST || (stalls > 0 && place.equals(places.put(test, place)))) {
      StandardError.print("the thread of the test cannot be freed, so the JVM halts.");
      enforcer.abortTestsAndHalt();
    } else if (stalls > 0) {
      free(victim, test, stuck, report.kind());
    }
  }

  /** A daemon or a server's worker may serve later tests, and is left alone. */
  private void free(ThreadSample victim, TestRun test, Collection<ThreadSample> stuck, Kind kind) {
    Object endpoint = victim.record.endpoint();
    Set<ThreadSample> own = new LinkedHashSet<>(List.of(victim));
    stuck.stream()
        .filter(other -> other.record.test() == test && !HangEnforcer.isService(other))
        .forEach(own::add);
    rescuer.free(own, kind);
    if (!ThreadRescuer.canFree(victim)) {
      if (test.runner() == victim.record) {
        test.interrupt();
      } else {
        JdkThreads.interrupt(victim.thread());
      }
    }
    if (endpoint != null && victim.record.test() == test) {
      JdkSockets.close(endpoint);
    }
  }

  private static void print(Report report) {
    if (report.text().startsWith(StallWarning.HEADING)) {
      StandardError.print(report.text());
    } else {
      HangEnforcer.print(report);
    }
  }
}
