package org.fuellock.agent.internal.watch;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fuellock.agent.internal.explain.Explanation;
import org.fuellock.agent.internal.jdk.Console;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.agent.internal.trail.TestRun;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.rules.Violations;

/**
 * Does what {@code fuellock.hang} says: prints a hang, and then fails its tests or halts the JVM.
 */
public final class Sentence {
  private static final int EXIT_STATUS = 70;

  /** A test may hang again in its clean-up. One that does so this often cannot be freed. */
  private static final int MAX_HANGS_PER_TEST = 5;

  private final boolean fails;
  private final Rescue rescue;

  Sentence(boolean fails, Rescue rescue) {
    this.fails = fails;
    this.rescue = rescue;
  }

  boolean isEnforced() {
    return fails && Part.TESTS.isOn();
  }

  /**
   * Acts on one hang.
   *
   * @param bystanders other threads that wait, and are freed if they work for a test that fails
   */
  void pass(Explanation explanation, List<Stay> victims, Collection<Stay> bystanders) {
    Collection<Stay> involved = explanation.involved();
    Map<TestRun, Stay> tests = openTests(victims.isEmpty() ? involved : victims);
    if (!isEnforced()) {
      print(explanation.report());
    } else if (!tests.isEmpty()) {
      fail(tests, explanation, bystanders);
    } else if (victims.isEmpty() && involved.stream().anyMatch(Victims::isLeftOver)) {
      if (!involved.stream().allMatch(rescue::hasTried)) {
        print(explanation.report());
        rescue.free(involved, explanation.report().kind());
      }
    } else {
      print(explanation.report());
      halt();
    }
  }

  private void fail(
      Map<TestRun, Stay> tests, Explanation explanation, Collection<Stay> bystanders) {
    Report report = explanation.report();
    if (!tests.keySet().stream().allMatch(TestRun::hasHung)) {
      print(report);
    }
    Set<Stay> toFree = new LinkedHashSet<>(explanation.involved());
    boolean freeable = toFree.stream().anyMatch(Rescue::canFree);
    tests.forEach(
        (test, stay) -> {
          int hangs = test.fail(() -> violation(report, stay.stack()));
          if (test.runner() != stay.trail) {
            test.interrupt(); // It may be polling for the others, or waiting with a long limit.
          } else if (!freeable || hangs > MAX_HANGS_PER_TEST) {
            Console.print("fuellock: the thread of the test cannot be freed, so the JVM halts.");
            halt();
          }
          bystanders.stream()
              .filter(other -> other.trail.test() == test && !isService(other))
              .forEach(toFree::add);
        });
    rescue.free(toFree, report.kind());
  }

  /** Later tests may need it, though this one happened to start it. */
  private static boolean isService(Stay stay) {
    return stay.thread().isDaemon() && !stay.trail.isVirtual && stay.trail.task() == null;
  }

  private static Map<TestRun, Stay> openTests(Collection<Stay> stays) {
    Map<TestRun, Stay> tests = new LinkedHashMap<>();
    for (Stay stay : stays) {
      TestRun test = stay.trail.test();
      if (test != null && test.isOpen()) {
        tests.putIfAbsent(test, stay);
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
    Console.print(ProgressViolation.class.getName() + ": " + report.text());
  }

  /** Shutdown hooks are not run: one may be part of the hang, or would join it. */
  public static void halt() {
    Runtime.getRuntime().halt(EXIT_STATUS);
  }
}
