package org.fuellock.agent.internal.enforce;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.report.HangReport;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.testrunner.OpenTests;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.rules.Violations;

/**
 * Carries out {@code fuellock.hang} for one hang: prints its report, and then fails the tests that
 * it holds up and frees their threads, or halts the JVM.
 */
public final class HangEnforcer {
  private static final int EXIT_STATUS = 70;

  /** A test may hang again in its clean-up. One that does so this often cannot be freed. */
  private static final int MAX_HANGS_PER_TEST = 5;

  private final BooleanSupplier fails;
  private final OpenTests openTests;
  private final ThreadRescuer rescuer;

  HangEnforcer(BooleanSupplier fails, OpenTests openTests, ThreadRescuer rescuer) {
    this.fails = fails;
    this.openTests = openTests;
    this.rescuer = rescuer;
  }

  boolean isEnforced() {
    return fails.getAsBoolean() && Feature.TESTS.isOn();
  }

  /**
   * Acts on one hang.
   *
   * @param bystanders other threads that wait, and are freed if they work for a test that fails
   */
  void enforce(HangReport hang, List<ThreadSample> victims, Collection<ThreadSample> bystanders) {
    Collection<ThreadSample> involved = hang.involved();
    Map<TestRun, ThreadSample> tests = testsOf(victims.isEmpty() ? involved : victims);
    boolean amongHelpers =
        victims.isEmpty()
            && (!openTests.isEmpty() || involved.stream().anyMatch(VictimSelector::isLeftOver));
    // A test may leave a helper blocked on purpose, behind a thread or task that has ended.
    if (!isEnforced() || (amongHelpers && hang.report().kind() == Kind.ABANDONED)) {
      print(hang.report());
    } else if (!tests.isEmpty()) {
      fail(tests, hang, bystanders);
    } else if (amongHelpers) {
      if (!involved.stream().allMatch(rescuer::hasTried)) {
        print(hang.report());
        rescuer.free(involved, hang.report().kind());
      }
    } else {
      print(hang.report());
      abortTestsAndHalt();
    }
  }

  private void fail(
      Map<TestRun, ThreadSample> tests, HangReport hang, Collection<ThreadSample> bystanders) {
    Report report = hang.report();
    if (!tests.keySet().stream().allMatch(TestRun::hasHung)) {
      print(report);
    }
    Set<ThreadSample> toFree = new LinkedHashSet<>(hang.involved());
    boolean freeable = toFree.stream().anyMatch(ThreadRescuer::canFree);
    boolean halts = false;
    for (Map.Entry<TestRun, ThreadSample> entry : tests.entrySet()) {
      TestRun test = entry.getKey();
      ThreadSample sample = entry.getValue();
      int hangs = test.fail(() -> violation(report, sample.stack()));
      if (test.runner() != sample.record) {
        test.interrupt(); // It may be polling for the others, or waiting with a long limit.
      } else {
        halts |= !freeable || hangs > MAX_HANGS_PER_TEST;
      }
      bystanders.stream()
          .filter(other -> other.record.test() == test && !isService(other))
          .forEach(toFree::add);
    }
    if (halts) {
      StandardError.print("the thread of the test cannot be freed, so the JVM halts.");
      abortTestsAndHalt();
    } else {
      rescuer.free(toFree, report.kind());
    }
  }

  void abortTestsAndHalt() {
    try {
      if (!openTests.isEmpty()) {
        HaltNotice.deliver(openTests);
      }
    } finally {
      halt();
    }
  }

  /** Later tests may need it, though this one happened to start it. */
  static boolean isService(ThreadSample sample) {
    return sample.thread().isDaemon() && !sample.record.isVirtual && sample.record.task() == null;
  }

  private static Map<TestRun, ThreadSample> testsOf(Collection<ThreadSample> samples) {
    Map<TestRun, ThreadSample> tests = new LinkedHashMap<>();
    for (ThreadSample sample : samples) {
      TestRun test = sample.record.test();
      if (test != null && test.isOpen()) {
        tests.putIfAbsent(test, sample);
      }
    }
    return tests;
  }

  public static ProgressViolation violation(Report report, List<StackTraceElement> stack) {
    ProgressViolation violation = Violations.of(report);
    violation.setStackTrace(stack.toArray(new StackTraceElement[0]));
    return violation;
  }

  public static void print(Report report) {
    StandardError.print(ProgressViolation.class.getName() + ": " + report.text());
  }

  /** Shutdown hooks are not run: one may be part of the hang, or would join it. */
  public static void halt() {
    try {
      Runtime.getRuntime().halt(EXIT_STATUS);
    } catch (SecurityException e) {
      Feature.TESTS.fail(e);
    }
  }
}
