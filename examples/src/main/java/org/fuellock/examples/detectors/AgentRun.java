package org.fuellock.examples.detectors;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.fuellock.examples.detectors.Outcome.Finding;

/**
 * Runs a program's own main method under the agent, without the library on its class path. It is
 * watched from outside, since a probe thread inside would hide a standstill.
 */
final class AgentRun {
  private static final String HANG_REPORT = "fuellock: org.fuellock.ghost.ProgressViolation: ";

  /** The one hang report that does not halt the JVM. */
  private static final String UNREACHABLE = HANG_REPORT + "Unreachable wait: ";

  private static final String WARNING = "fuellock: Possible deadlock: ";
  private static final String STALL_WARNING = "fuellock: Stall warning";
  private static final int HALTED = 70;

  /** A message takes at most about five seconds. The rest is for a busy machine. */
  private static final Duration TIME_LIMIT = Duration.ofSeconds(20);

  private AgentRun() {}

  static Outcome alone(Hang hang) throws IOException, InterruptedException {
    return run(hang, List.of(), List.of(hang.main().getName()));
  }

  /** The limit for a stall is short, but leaves the heap search its turn. */
  static Outcome besideAHeartbeat(Hang hang) throws IOException, InterruptedException {
    return run(
        hang,
        List.of("-Dfuellock.stall=5s"),
        List.of(Heartbeat.class.getName(), hang.main().getName()));
  }

  private static Outcome run(Hang hang, List<String> options, List<String> program)
      throws IOException, InterruptedException {
    List<String> arguments = new ArrayList<>(options);
    arguments.addAll(hang.agentOptions());
    arguments.addAll(List.of("-javaagent:" + jar(), "-cp", locationOf(hang.main())));
    arguments.addAll(program);
    Child child =
        Child.run(
            arguments,
            TIME_LIMIT,
            err ->
                from(STALL_WARNING, err).endsWith("\n") || from(UNREACHABLE, err).endsWith("\n"));

    String report = from(HANG_REPORT, child.err());
    if (report.startsWith(UNREACHABLE) || (!report.isEmpty() && child.exitedWith(HALTED))) {
      return new Outcome(Finding.FOUND, report);
    }
    boolean ranItsCourse = hang.ends() ? child.exitedWith(0) : child.status().isEmpty();
    if (!report.isEmpty() || !ranItsCourse) {
      throw new IllegalStateException(hang.exampleName() + " went wrong under the agent: " + child);
    }
    String warning = from(WARNING, child.err());
    if (!warning.isEmpty()) {
      return new Outcome(Finding.WARNING, warning);
    }
    String stall = from(STALL_WARNING, child.err());
    if (!stall.isEmpty()) {
      return new Outcome(Finding.STALL_WARNING, stall);
    }
    String end = hang.ends() ? "ended" : "was still hung after " + TIME_LIMIT.toSeconds() + " s";
    return new Outcome(Finding.NONE, "nothing, and the program " + end);
  }

  /** The text from the first line with this start on, or nothing if there is no such line. */
  private static String from(String start, String text) {
    int index = ("\n" + text).indexOf("\n" + start);
    return index < 0 ? "" : text.substring(index);
  }

  private static String jar() {
    String jar = System.getProperty("agent.jar");
    if (jar == null || !Files.isRegularFile(Path.of(jar))) {
      throw new IllegalStateException(
          "-Dagent.jar must name the agent's jar, but is "
              + jar
              + ". Run mvn -q -Pdemo package, which builds it.");
    }
    return jar;
  }

  private static String locationOf(Class<?> type) {
    return Path.of(URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()))
        .toString();
  }
}
