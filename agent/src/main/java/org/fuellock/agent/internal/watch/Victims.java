package org.fuellock.agent.internal.watch;

import java.util.Collection;
import java.util.List;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.look.Stay;
import org.fuellock.agent.internal.trail.TestRun;
import org.fuellock.agent.internal.trail.Trail;

/** Picks out the threads on which a test, or else the whole program, depends directly. */
final class Victims {
  private Victims() {}

  /** Whether it runs the code of an open test: as its thread, or as one that the runner lent it. */
  static boolean isTestBody(Trail trail) {
    TestRun test = trail.test();
    return test != null
        && test.isOpen()
        && (test.runner() == trail || (trail.origin == Code.RUNNER && !trail.runsTests()));
  }

  /** Whether it was started for a test that is over. */
  static boolean isLeftOver(Stay stay) {
    TestRun test = stay.trail.test();
    return test != null && !test.isOpen();
  }

  /** Returns the bodies of tests; or if there are none, {@code main} and whoever exits the JVM. */
  static List<Stay> among(Collection<Stay> stays) {
    List<Stay> bodies = stays.stream().filter(stay -> isTestBody(stay.trail)).toList();
    return bodies.isEmpty()
        ? stays.stream().filter(stay -> stay.trail.isMain() || isExiting(stay)).toList()
        : bodies;
  }

  private static boolean isExiting(Stay stay) {
    return !stay.trail.isVirtual
        && stay.trail.awaited() instanceof Thread
        && Code.has(stay.stack(), "java.lang.ApplicationShutdownHooks", "runHooks");
  }
}
