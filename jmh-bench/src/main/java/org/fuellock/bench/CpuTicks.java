package org.fuellock.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Linux's count of all CPU time since boot, and of the part that a hypervisor gave to others. */
record CpuTicks(long all, long stolen) {
  private static final Path STAT = Path.of("/proc/stat");

  /** Stolen time is the last of these. The columns after it repeat part of the first two. */
  private static final int COLUMNS = 8;

  /** Returns no ticks where the system does not count them. */
  static CpuTicks now() throws IOException {
    return Files.isReadable(STAT) ? parse(Files.readAllLines(STAT).get(0)) : new CpuTicks(0, 0);
  }

  static CpuTicks parse(String line) {
    long[] ticks =
        Arrays.stream(line.split(" +")).skip(1).limit(COLUMNS).mapToLong(Long::parseLong).toArray();
    return ticks.length < COLUMNS
        ? new CpuTicks(0, 0)
        : new CpuTicks(Arrays.stream(ticks).sum(), ticks[COLUMNS - 1]);
  }

  String shareStolenSince(CpuTicks earlier) {
    return all == earlier.all
        ? "unknown"
        : Math.round(100.0 * (stolen - earlier.stolen) / (all - earlier.all)) + "%";
  }
}
