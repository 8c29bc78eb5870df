package org.fuellock.locks.internal.cpu;

import java.io.IOException;
import java.nio.file.Path;

/** The CPU that procfs gives for the calling thread, or for its carrier if it is virtual. */
final class ProcStat {
  static final Path FILE = Path.of("/proc/thread-self/stat");

  private static final int NAME_FIELD = 2;
  private static final int CPU_FIELD = 39;

  /** Enough to reach the CPU: the name has at most 64 bytes, and a number at most 20. */
  private static final int MAX_BYTES = 1024;

  private ProcStat() {}

  /** Returns the CPU, or {@link CurrentCpu#UNKNOWN}. */
  static int currentCpu() {
    try {
      return parse(KernelFiles.head(FILE, MAX_BYTES));
    } catch (IOException | SecurityException e) {
      return CurrentCpu.UNKNOWN;
    }
  }

  static int parse(String stat) {
    // The name is in parentheses, unescaped, and may hold anything; no later field holds a ')'.
    int nameEnd = stat.lastIndexOf(')');
    if (nameEnd < 0) {
      return CurrentCpu.UNKNOWN;
    }
    int start = nameEnd;
    for (int field = NAME_FIELD; field < CPU_FIELD; field++) {
      start = stat.indexOf(' ', start) + 1;
      if (start == 0) {
        return CurrentCpu.UNKNOWN;
      }
    }
    int end = stat.indexOf(' ', start);
    try {
      int cpu = Integer.parseInt(stat, start, end < 0 ? stat.length() : end, 10);
      return cpu < 0 ? CurrentCpu.UNKNOWN : cpu;
    } catch (NumberFormatException e) {
      return CurrentCpu.UNKNOWN;
    }
  }
}
