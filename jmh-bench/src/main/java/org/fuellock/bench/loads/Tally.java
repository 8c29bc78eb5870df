package org.fuellock.bench.loads;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Control;
import org.openjdk.jmh.infra.ThreadParams;

/** What one thread got done in one iteration, for the {@link Meter}. */
@State(Scope.Thread)
public class Tally {
  private static final long LEAST_IDLE_NANOS = 2_000_000;
  private static final long IDLE_NANOS_PER_THREAD = 50_000;

  long operations;
  long moves;
  long longestWaitNanos;

  /** Every wait, in the loads that need a percentile. */
  final List<Long> waitsNanos = new ArrayList<>();

  private Control control;
  private long idleNanos;
  private boolean sawTheEnd;

  @Setup(Level.Iteration)
  public void reset(Control control, ThreadParams thread) {
    this.control = control;
    idleNanos = Math.max(LEAST_IDLE_NANOS, IDLE_NANOS_PER_THREAD * thread.getThreadCount());
    sawTheEnd = false;
    operations = 0;
    moves = 0;
    longestWaitNanos = 0;
    waitsNanos.clear();
    Meter.register(this);
  }

  @TearDown(Level.Iteration)
  public void finish() {
    Meter.closeWindow();
  }

  boolean isOver() {
    return control.stopMeasurement;
  }

  /** Counts an operation if it ended inside the window, and returns whether it did. */
  boolean count() {
    if (isOver() || !control.startMeasurement) {
      idle();
      return false;
    }
    if (operations++ == 0) {
      Meter.openWindow();
    }
    return true;
  }

  /**
   * Outside the window JMH is starting or stopping its threads one by one, which takes seconds if
   * dozens of them keep the CPUs busy.
   */
  private void idle() {
    if (isOver()) {
      Meter.closeWindow();
      sawTheEnd = true;
    }
    LockSupport.parkNanos(idleNanos);
  }

  /** Once the iteration is over, frees the threads that still wait for this one. */
  void leave(Runnable freeOthers) {
    Meter.closeWindow();
    freeOthers.run();
    idle();
  }

  /** A wait that outlasts the window counts too: it may be the one that starved. */
  void waited(long nanos) {
    if (nanos > longestWaitNanos && control.startMeasurement && !sawTheEnd) {
      longestWaitNanos = nanos;
    }
  }
}
