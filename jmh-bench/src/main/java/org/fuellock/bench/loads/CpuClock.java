package org.fuellock.bench.loads;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;

/** The CPU time of this process, in the kernel too. On Linux it ticks every 10 ms. */
final class CpuClock {
  private static final long LOOK_NANOS = 20_000_000;
  private static final int MOST_LOOKS = 25;

  private static final OperatingSystemMXBean PROCESS =
      ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  private static final List<Thread> LEFT_OUT = new CopyOnWriteArrayList<>();

  private CpuClock() {}

  /** Stops counting a thread, which must stay alive from now on. */
  static void leaveOut(Thread thread) {
    LEFT_OUT.add(thread);
  }

  static long nanos() {
    long nanos = PROCESS.getProcessCpuTime();
    for (Thread thread : LEFT_OUT) {
      nanos -= THREADS.getThreadCpuTime(thread.getId());
    }
    return nanos;
  }

  /**
   * Waits, for half a second at most, until the process is mostly idle. Between iterations that
   * lets the JIT compiler catch up: beside many busy threads it gets very little of a CPU.
   */
  static void awaitQuiet() {
    for (int look = 0; look < MOST_LOOKS; look++) {
      long before = nanos();
      LockSupport.parkNanos(LOOK_NANOS);
      if (nanos() - before < LOOK_NANOS / 4) {
        return;
      }
    }
  }
}
