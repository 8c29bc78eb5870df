package org.fuellock.locks.internal.cpu;

import java.util.function.IntSupplier;

/**
 * The best way that this JVM has to learn which CPU a thread is on.
 *
 * @param lookUp gives the calling thread's CPU, or {@link #UNKNOWN}
 * @param route which way that is and why, in words for {@code Topology.toString}
 */
public record CurrentCpu(IntSupplier lookUp, String route) {
  static final int UNKNOWN = -1;

  /**
   * Chosen and tried out when this class is first used, which is when the first topology of several
   * cohorts is made. So no acquisition waits for linking, and one cohort never pays for it.
   */
  public static final CurrentCpu BEST = choose();

  private static CurrentCpu choose() {
    String obstacle = SchedGetCpu.obstacle();
    if (obstacle == null) {
      return new CurrentCpu(SchedGetCpu::call, "current CPU from sched_getcpu");
    }
    String why = " (the native call " + obstacle + ")";
    IntSupplier cached = new PerThreadCache(ProcStat::currentCpu, System::nanoTime);
    if (cached.getAsInt() != UNKNOWN) {
      return new CurrentCpu(cached, "current CPU from " + ProcStat.FILE + why);
    }
    return new CurrentCpu(
        () -> UNKNOWN,
        "current CPU unknown, so every thread is in cohort 0: cannot read " + ProcStat.FILE + why);
  }
}
