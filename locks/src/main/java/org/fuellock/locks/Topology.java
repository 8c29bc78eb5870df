package org.fuellock.locks;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.IntSupplier;
import org.fuellock.locks.internal.cpu.CpuLayout;
import org.fuellock.locks.internal.cpu.CurrentCpu;
import org.fuellock.locks.internal.cpu.PerThreadCache;
import org.fuellock.locks.internal.cpu.Sysfs;
import org.fuellock.locks.internal.waiting.CurrentThread;
import org.jspecify.annotations.Nullable;

/**
 * A machine's CPUs divided into <em>cohorts</em>, within which a lock is cheap to pass on, and a
 * way to tell which cohort a thread is in.
 *
 * <p>That answer is a hint, for the thread may have moved by the time it is used. A wrong one costs
 * a lock some speed, never its correctness. Topologies are immutable and safe to share. Nothing
 * here heeds or changes a thread's interrupt flag.
 */
public final class Topology {
  private static final String PROPERTY = "fuellock.topology";
  private static final Object DETECTION = new Object();

  private static volatile @Nullable Topology system;

  private final int cohorts;
  private final int[] cohortByCpu;
  private final IntSupplier current;
  private final String description;

  /** What {@link #current} reads, if finding a thread's CPU takes a file read. */
  private final @Nullable PerThreadCache cache;

  private Topology(
      int cohorts,
      int[] cohortByCpu,
      IntSupplier current,
      @Nullable PerThreadCache cache,
      String description) {
    this.cache = cache;
    this.cohorts = cohorts;
    this.cohortByCpu = cohortByCpu;
    this.current = current;
    this.description = description;
  }

  /**
   * Returns this machine's topology, which is worked out once. The system property {@code
   * fuellock.topology} says how:
   *
   * <ul>
   *   <li>{@code auto}, the default: {@link #fromSysfs} of {@code /sys} on Linux, and one cohort
   *       elsewhere;
   *   <li>{@code single} or {@code off}: one cohort;
   *   <li>CPU lists separated by semicolons, such as {@code 0-7,16-23;8-15,24-31}: those cohorts,
   *       in that order.
   * </ul>
   *
   * @throws IllegalArgumentException if the property has any other value
   */
  public static Topology system() {
    Topology known = system;
    if (known != null) {
      return known;
    }
    // Not a holder class, whose initializer would turn a bad property into a LinkageError.
    synchronized (DETECTION) {
      if (system == null) {
        system = configured(System.getProperty(PROPERTY, "auto"));
      }
      return system;
    }
  }

  /**
   * Reads a topology from a Linux sysfs tree. A cohort is the online CPUs that share both a NUMA
   * node and an L3 cache, and cohorts are numbered by their lowest CPU. A thread's cohort is that
   * of the CPU it really runs on. If a node has more than two caches of at most four CPUs, those
   * caches do not divide it.
   *
   * <p>Missing, unreadable or malformed files give fewer cohorts, not an exception; {@link
   * #toString} tells why.
   *
   * @param root the directory that holds {@code devices/system}; {@code /sys} on a live machine
   */
  public static Topology fromSysfs(Path root) {
    return from(Sysfs.read(Objects.requireNonNull(root, "root")));
  }

  /**
   * Returns a topology in which the caller decides each thread's cohort. It knows no CPUs.
   *
   * @param cohorts how many cohorts there are
   * @param current called by every {@link #currentCohort}, unless there is only one cohort. Its
   *     result is taken modulo {@code cohorts}, and an exception counts as 0. It runs inside {@code
   *     lock()}, so it should be quick and take no lock.
   * @throws IllegalArgumentException if {@code cohorts} is less than 1
   */
  public static Topology of(int cohorts, IntSupplier current) {
    if (cohorts < 1) {
      throw new IllegalArgumentException("cohorts must be at least 1, but is " + cohorts);
    }
    Objects.requireNonNull(current, "current");
    return new Topology(cohorts, new int[0], current, null, "given by the caller");
  }

  /** Returns the number of cohorts, which is at least 1. */
  public int cohorts() {
    return cohorts;
  }

  /** Returns the cohort of a CPU, or 0 if the CPU is unknown, offline or out of range. */
  public int cohortOfCpu(int cpu) {
    return lookUp(cohortByCpu, cpu);
  }

  /**
   * Returns the cohort that the calling thread is in, or lately was: at least 0 and less than
   * {@link #cohorts}. Throws no exception, and with one cohort looks nothing up.
   */
  public int currentCohort() {
    if (cohorts == 1) {
      return 0;
    }
    try {
      return Math.floorMod(current.getAsInt(), cohorts);
    } catch (Throwable t) { // It is only a hint, and a condition wait must get its lock back.
      return 0;
    }
  }

  /**
   * Like {@link #currentCohort}, but reads no file for a virtual thread, of which there are many.
   */
  int cohortForLock() {
    return cache != null && CurrentThread.isVirtual() ? 0 : currentCohort();
  }

  /** Says that the calling thread has waited, and so may be on another CPU. Throws nothing. */
  void mayHaveMoved() {
    if (cache != null && !CurrentThread.isVirtual()) {
      try {
        cache.doubt();
      } catch (OutOfMemoryError e) {
        // The thread had no entry, and so has none to doubt.
      }
    }
  }

  /** Says what was found and why, and how the current CPU is looked up. The form may change. */
  @Override
  public String toString() {
    return "Topology[" + cohorts + (cohorts == 1 ? " cohort: " : " cohorts: ") + description + "]";
  }

  /** Returns the topology that a value of the property asks for. */
  static Topology configured(String value) {
    String origin = "set by " + PROPERTY;
    return switch (value.strip()) {
      case "auto" -> detect(System.getProperty("os.name", "this system"));
      case "single", "off" -> from(CpuLayout.unknown(origin));
      default -> from(parseCohorts(value, origin));
    };
  }

  static Topology detect(String os) {
    return os.equals("Linux")
        ? fromSysfs(Path.of("/sys"))
        : from(CpuLayout.unknown("no detection on " + os));
  }

  private static CpuLayout parseCohorts(String value, String origin) {
    try {
      return CpuLayout.parse(value, origin);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Bad value \""
              + value
              + "\" for system property "
              + PROPERTY
              + ": "
              + e.getMessage()
              + ". Use auto, single, off, or CPU lists separated by ';',"
              + " such as 0-7,16-23;8-15,24-31",
          e);
    }
  }

  private static Topology from(CpuLayout layout) {
    int cohorts = layout.cohorts().size();
    if (cohorts <= 1) {
      return new Topology(1, new int[0], () -> 0, null, layout + "; current CPU not needed");
    }
    int[] table = layout.cohortByCpu();
    IntSupplier cpu = CurrentCpu.BEST.lookUp();
    return new Topology(
        cohorts,
        table,
        () -> lookUp(table, cpu.getAsInt()),
        cpu instanceof PerThreadCache cache ? cache : null,
        layout + "; " + CurrentCpu.BEST.route());
  }

  private static int lookUp(int[] cohortByCpu, int cpu) {
    return cpu >= 0 && cpu < cohortByCpu.length ? cohortByCpu[cpu] : 0;
  }
}
