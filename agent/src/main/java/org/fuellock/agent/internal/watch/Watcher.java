package org.fuellock.agent.internal.watch;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.jdk.Threads;
import org.fuellock.agent.internal.judge.Hang;
import org.fuellock.agent.internal.judge.Judge;
import org.fuellock.agent.internal.junit.Tests;
import org.fuellock.agent.internal.look.Debts;
import org.fuellock.agent.internal.look.Sweep;
import org.fuellock.agent.internal.look.Sweeper;
import org.fuellock.agent.internal.rewrite.Bridge;
import org.fuellock.agent.internal.trail.Trails;
import org.jspecify.annotations.Nullable;

/** The agent's thread. It sweeps a few times a second, and less often where sweeps are costly. */
public final class Watcher {
  private static final long CONFIRMING_PAUSE_NANOS = MILLISECONDS.toNanos(40);
  private static final long MIN_PAUSE_NANOS = MILLISECONDS.toNanos(150);
  private static final long MAX_PAUSE_NANOS = MILLISECONDS.toNanos(500);
  private static final int MAX_HURRIED_LOOKS = 3;
  private static final int PAUSE_PER_WORK = 300;

  private final Sweeper sweeper;
  private final Bridge bridge;
  private final Runnable tidying;
  private final Judge judge;
  private final Rescue rescue = new Rescue();
  private final Verdicts verdicts;
  private final Stalls stalls;
  private @Nullable Sweep last;
  private int hurriedLooks;

  public Watcher(
      Options options, Sweeper sweeper, Judge judge, Tests tests, Bridge bridge, Runnable tidying) {
    this.sweeper = sweeper;
    this.judge = judge;
    this.bridge = bridge;
    this.tidying = tidying;
    this.verdicts = new Verdicts(options.fails(), tests, rescue);
    this.stalls = new Stalls(options.stall());
  }

  /** Its group is that of the JVM's own threads, where a test that counts threads does not look. */
  public void start() {
    Thread thread =
        new Thread(
            Threads.rootGroup(), this::watch, Trails.WATCHER, 0, /* inheritThreadLocals= */ false);
    thread.setDaemon(true);
    thread.setContextClassLoader(null);
    thread.start();
  }

  private void watch() {
    for (long pause = MIN_PAUSE_NANOS; Part.CORE.isOn(); ) {
      Thread.interrupted(); // A program may interrupt every thread that it can find.
      LockSupport.parkNanos(pause);
      long start = System.nanoTime();
      try {
        look();
        Part.announceFailures();
      } catch (OutOfMemoryError e) {
        last = null; // The heap is the program's, and it may recover.
      } catch (Throwable t) {
        Part.CORE.fail(t);
      }
      pause = pause(System.nanoTime() - start);
    }
    Part.announceFailures();
  }

  private void look() throws ReflectiveOperationException {
    last = sweeper.sweep(last);
    bridge.collectFaults(); // After the sweep, which a hook that failed may have misled.
    if (Part.CORE.isOn()) {
      Debts debts = sweeper.debts(last);
      List<Hang> hangs = judge.judge(debts);
      rescue.press(last);
      verdicts.act(hangs, debts);
      stalls.check(hangs, debts);
      tidying.run();
    }
  }

  /** Hurries for a second look, but only so often running: a suspect may stay one for ever. */
  private long pause(long workNanos) {
    boolean hurries = judge.isUndecided() || rescue.isUnderWay();
    hurriedLooks = hurries && hurriedLooks < MAX_HURRIED_LOOKS ? hurriedLooks + 1 : 0;
    return hurriedLooks > 0
        ? CONFIRMING_PAUSE_NANOS
        : Math.max(MIN_PAUSE_NANOS, Math.min(MAX_PAUSE_NANOS, PAUSE_PER_WORK * workNanos));
  }
}
