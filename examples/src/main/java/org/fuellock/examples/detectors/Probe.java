package org.fuellock.examples.detectors;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fuellock.examples.plain.Locks;

/**
 * The main class of a child JVM that has no agent. It runs a {@link Hang} with the locks of a
 * {@link Detector}, and once the program is stuck or over, prints what the JVM's own detector says.
 */
public final class Probe {
  /** The exit status if the program was stuck. */
  static final int STUCK = 3;

  /** The start of the line that has the JVM's answer. */
  static final String ANSWER = "findDeadlockedThreads() ";

  static final String NO_DEADLOCK = ANSWER + "returns null";

  private Probe() {}

  public static void main(String[] args) throws Exception {
    Hang hang = Hang.valueOf(args[0]);
    Locks locks = SwappedLocks.of(Detector.valueOf(args[1]));
    Thread watcher = new Thread(Probe::haltWhenStuck, "probe");
    watcher.setDaemon(true);
    watcher.start();
    hang.run(locks);
    System.out.println(askTheJvm());
  }

  private static void haltWhenStuck() {
    try {
      new Stillness().await();
    } catch (InterruptedException e) {
      throw new IllegalStateException("Nothing interrupts the probe.", e);
    }
    System.out.println(askTheJvm());
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    Runtime.getRuntime().halt(STUCK);
  }

  private static String askTheJvm() {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    long[] deadlocked = threads.findDeadlockedThreads();
    if (deadlocked == null) {
      return NO_DEADLOCK;
    }
    return Stream.of(threads.getThreadInfo(deadlocked))
        .map(thread -> '"' + thread.getThreadName() + '"')
        .sorted()
        .collect(Collectors.joining(", ", ANSWER + "returns the threads ", ""));
  }
}
