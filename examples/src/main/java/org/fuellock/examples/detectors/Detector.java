package org.fuellock.examples.detectors;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.fuellock.examples.detectors.Outcome.Finding;

/** A way to find hangs. */
enum Detector {
  JVM("the JVM's detector"),
  GUAVA("Guava"),
  CHECKED("checked mode"),
  AGENT("the agent"),
  BESIDE_A_HEARTBEAT("the agent, beside a heartbeat");

  /** A probe ends by itself long before this. */
  private static final Duration LIMIT = Duration.ofSeconds(40);

  final String title;

  Detector(String title) {
    this.title = title;
  }

  /** Runs the program in a JVM of its own. A run that goes wrong throws, and is never a miss. */
  Outcome examine(Hang hang) throws IOException, InterruptedException {
    return switch (this) {
      case JVM -> answer(hang, probe(hang));
      case GUAVA ->
          thrown("CycleDetectingLockFactory$PotentialDeadlockException: ", hang, probe(hang));
      case CHECKED -> thrown("org.fuellock.ghost.ProgressViolation: ", hang, probe(hang));
      case AGENT -> AgentRun.alone(hang);
      case BESIDE_A_HEARTBEAT -> AgentRun.besideAHeartbeat(hang);
    };
  }

  private Child probe(Hang hang) throws IOException, InterruptedException {
    List<String> arguments =
        List.of(
            "-Dfuellock.ghost=" + (this == CHECKED),
            "-cp",
            System.getProperty("java.class.path"),
            Probe.class.getName(),
            hang.name(),
            name());
    return Child.run(arguments, LIMIT, err -> false);
  }

  private Outcome answer(Hang hang, Child child) {
    requireRanItsCourse(hang, child);
    String answer =
        child.out().lines().filter(line -> line.startsWith(Probe.ANSWER)).findAny().orElseThrow();
    return new Outcome(answer.equals(Probe.NO_DEADLOCK) ? Finding.NONE : Finding.FOUND, answer);
  }

  private Outcome thrown(String exception, Hang hang, Child child) {
    if (child.err().contains(exception)) {
      return new Outcome(Finding.FOUND, child.err());
    }
    requireRanItsCourse(hang, child);
    return new Outcome(Finding.NONE, "nothing");
  }

  private void requireRanItsCourse(Hang hang, Child child) {
    if (!child.exitedWith(hang.ends() ? 0 : Probe.STUCK)) {
      throw new IllegalStateException(
          hang.exampleName() + " went wrong under " + title + ": " + child);
    }
  }
}
