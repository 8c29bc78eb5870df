package org.fuellock.agent.internal.watchdog;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.agent.internal.config.AgentOptions;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.detect.Hang;
import org.fuellock.agent.internal.detect.HangDetector;
import org.fuellock.agent.internal.enforce.HangPolicy;
import org.fuellock.agent.internal.enforce.ThreadRescuer;
import org.fuellock.agent.internal.instrument.HookClass;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.record.ThreadRegistry;
import org.fuellock.agent.internal.snapshot.JvmSnapshot;
import org.fuellock.agent.internal.snapshot.Snapshotter;
import org.fuellock.agent.internal.testrunner.JUnitHandler;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.jspecify.annotations.Nullable;

/**
 * The agent's one thread. A few times a second, and less often where that is costly, it takes a
 * snapshot, builds the wait-for graph, and passes the hangs in it on to be reported.
 */
public final class Watchdog {
  private static final long CONFIRMING_PAUSE_NANOS = MILLISECONDS.toNanos(40);
  private static final long MIN_PAUSE_NANOS = MILLISECONDS.toNanos(150);
  private static final long MAX_PAUSE_NANOS = MILLISECONDS.toNanos(500);
  private static final int MAX_HURRIED_LOOKS = 3;
  private static final int PAUSE_PER_WORK = 300;

  private final Snapshotter snapshotter;
  private final HookClass hookClass;
  private final Runnable tidying;
  private final HangDetector detector;
  private final ThreadRescuer rescuer = new ThreadRescuer();
  private final HangPolicy policy;
  private final StallReporter stalls;
  private @Nullable JvmSnapshot last;
  private int hurriedLooks;

  public Watchdog(
      AgentOptions options,
      Snapshotter snapshotter,
      HangDetector detector,
      JUnitHandler tests,
      HookClass hookClass,
      Runnable tidying) {
    this.snapshotter = snapshotter;
    this.detector = detector;
    this.hookClass = hookClass;
    this.tidying = tidying;
    this.policy = new HangPolicy(options.fails(), tests, rescuer);
    this.stalls = new StallReporter(options.stall());
  }

  /** Its group is that of the JVM's own threads, where a test that counts threads does not look. */
  public void start() {
    Thread thread =
        new Thread(
            JdkThreads.rootGroup(),
            this::watch,
            ThreadRegistry.WATCHDOG_NAME,
            0,
            /* inheritThreadLocals= */ false);
    thread.setDaemon(true);
    thread.setContextClassLoader(null);
    thread.start();
  }

  private void watch() {
    for (long pause = MIN_PAUSE_NANOS; Feature.CORE.isOn(); ) {
      Thread.interrupted(); // A program may interrupt every thread that it can find.
      LockSupport.parkNanos(pause);
      long start = System.nanoTime();
      try {
        look();
        Feature.announceFailures(StandardError::print);
      } catch (OutOfMemoryError e) {
        last = null; // The heap is the program's, and it may recover.
      } catch (Throwable t) {
        Feature.CORE.fail(t);
      }
      pause = pause(System.nanoTime() - start);
    }
    Feature.announceFailures(StandardError::print);
  }

  private void look() throws ReflectiveOperationException {
    last = snapshotter.take(last);
    hookClass.collectFaults(); // After the snapshot, which a hook that failed may have misled.
    if (Feature.CORE.isOn()) {
      WaitForGraph graph = new WaitForGraph(last);
      List<Hang> hangs = detector.detect(graph);
      rescuer.escalate(last);
      policy.act(hangs, graph);
      stalls.check(hangs, graph);
      tidying.run();
    }
    last.release();
  }

  /** Hurries for a second look, but only so often running: a hang may stay unconfirmed for ever. */
  private long pause(long workNanos) {
    boolean hurries = detector.isUndecided() || rescuer.isUnderWay();
    hurriedLooks = hurries && hurriedLooks < MAX_HURRIED_LOOKS ? hurriedLooks + 1 : 0;
    return hurriedLooks > 0
        ? CONFIRMING_PAUSE_NANOS
        : Math.max(MIN_PAUSE_NANOS, Math.min(MAX_PAUSE_NANOS, PAUSE_PER_WORK * workNanos));
  }
}
