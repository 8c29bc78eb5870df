package org.fuellock.examples.detectors;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Tells from inside a JVM that its program is stuck: for a second, each of its threads has either
 * been idle or been looping. Both are judged by the thread's CPU time, so that a program that is
 * slow to start on a busy machine is not taken for a hung one.
 */
final class Stillness {
  private static final long LOOK_MILLIS = 100;
  private static final int LOOKS = 10;

  /** The most that an idle thread uses between two looks. It may wake to poll. */
  private static final long IDLE_NANOS = Duration.ofMillis(2).toNanos();

  /** Far more than any of the programs uses on its way to its hang. */
  private static final long LOOPING_NANOS = Duration.ofSeconds(1).toNanos();

  private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
  private final Map<Long, Long> cpuNanos = new HashMap<>();

  /** Returns once the program is stuck. The caller must be a daemon, as those do not count. */
  void await() throws InterruptedException {
    int stillLooks = 0;
    while (stillLooks < LOOKS) {
      Thread.sleep(LOOK_MILLIS);
      stillLooks = anyProgressed() ? 0 : stillLooks + 1;
    }
  }

  private boolean anyProgressed() {
    boolean progressed = false;
    for (ThreadInfo thread : threads.dumpAllThreads(false, false, 0)) {
      if (!thread.isDaemon()) {
        long now = threads.getThreadCpuTime(thread.getThreadId());
        Long before = cpuNanos.put(thread.getThreadId(), now);
        progressed |= before == null || (now - before > IDLE_NANOS && now < LOOPING_NANOS);
      }
    }
    return progressed;
  }
}
