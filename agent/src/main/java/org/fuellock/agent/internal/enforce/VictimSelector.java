package org.fuellock.agent.internal.enforce;

import java.util.Collection;
import java.util.List;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.snapshot.ThreadSample;

/**
 * Picks the <b>victims</b> of a hang: the threads that run a test's body, or else {@code main}. The
 * report is written from a victim's point of view, and its test is the one that fails.
 */
public final class VictimSelector {
  private VictimSelector() {}

  /** Whether it runs the code of an open test: as its thread, or as one that the runner lent it. */
  public static boolean isTestBody(ThreadRecord record) {
    return record.isTestBody();
  }

  /** Whether it was started for a test that is over. */
  static boolean isLeftOver(ThreadSample sample) {
    TestRun test = sample.record.test();
    return test != null && !test.isOpen();
  }

  /** Returns the bodies of tests; or if there are none, {@code main} and whoever exits the JVM. */
  public static List<ThreadSample> among(Collection<ThreadSample> samples) {
    List<ThreadSample> bodies =
        samples.stream().filter(sample -> isTestBody(sample.record)).toList();
    return bodies.isEmpty()
        ? samples.stream()
            .filter(
                sample ->
                    sample.record.isMain() || (!sample.record.isVirtual && sample.isExiting()))
            .toList()
        : bodies;
  }
}
