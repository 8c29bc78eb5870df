package org.fuellock.agent.internal.watchdog;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.security.PrivilegedAction;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.fuellock.agent.internal.config.AgentOptions;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.detect.Hang;
import org.fuellock.agent.internal.detect.HangDetector;
import org.fuellock.agent.internal.detect.HeapInspector;
import org.fuellock.agent.internal.enforce.HangPolicy;
import org.fuellock.agent.internal.enforce.ThreadRescuer;
import org.fuellock.agent.internal.instrument.HookClass;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.SecurityManagers;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.record.ThreadRegistry;
import org.fuellock.agent.internal.snapshot.JvmSnapshot;
import org.fuellock.agent.internal.snapshot.Snapshotter;
import org.fuellock.agent.internal.stall.StallDetector;
import org.fuellock.agent.internal.testrunner.OpenTests;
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

  private final Supplier<AgentOptions> options;
  private final Snapshotter snapshotter;
  private final HookClass hookClass;
  private final Runnable upkeep;
  private final HangDetector detector;
  private final ThreadRescuer rescuer = new ThreadRescuer();
  private final HeapInspector heap;
  private final HangPolicy policy;
  private final StallReporter stalls;
  private @Nullable JvmSnapshot last;
  private int hurriedLooks;
  private boolean wasRefused;

  public Watchdog(
      Supplier<AgentOptions> options,
      Snapshotter snapshotter,
      HangDetector detector,
      OpenTests tests,
      HookClass hookClass,
      Runnable upkeep) {
    this.snapshotter = snapshotter;
    this.detector = detector;
    this.hookClass = hookClass;
    this.upkeep = upkeep;
    this.policy = new HangPolicy(() -> options.get().fails(), tests, rescuer);
    this.heap = new HeapInspector(() -> options.get().heap());
    this.stalls = new StallReporter(new StallDetector(snapshotter.loaded::classFile), heap, policy);
    this.options = options;
  }

  /** Its group is that of the JVM's own threads, where a test that counts threads does not look. */
  public void start() {
    PrivilegedAction<@Nullable Void> watch =
        () -> {
          watch();
          return null;
        };
    Thread thread =
        new Thread(
            JdkThreads.rootGroup(),
            () -> SecurityManagers.runPrivileged(watch),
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
        SecurityManagers.requireAllPermissions();
        look();
        Feature.announceFailures(StandardError::print);
      } catch (OutOfMemoryError e) {
        last = null; // The heap is the program's, and it may recover.
      } catch (Throwable t) {
        onFailure(t);
      }
      pause = pause(System.nanoTime() - start);
    }
    Feature.announceFailures(StandardError::print);
  }

  /** A security manager may be removed again, so its refusal costs only this look. */
  private void onFailure(Throwable thrown) {
    last = null;
    if (!SecurityManagers.isRefusal(thrown)) {
      Feature.CORE.fail(thrown);
    } else if (!wasRefused) {
      wasRefused = true;
      StandardError.print("no hang will be reported while the security manager refuses the agent.");
    }
  }

  private void look() throws ReflectiveOperationException {
    last = snapshotter.take(last);
    hookClass.collectFaults(); // After the snapshot, which a hook that failed may have misled.
    if (Feature.CORE.isOn()) {
      WaitForGraph graph = new WaitForGraph(last);
      List<Hang> hangs = heap.review(detector.detect(graph), graph);
      rescuer.escalate(last);
      policy.act(hangs, options.get().strict(), graph);
      checkStalls(hangs, graph);
      upkeep.run();
    }
    last.release();
  }

  private void checkStalls(List<Hang> hangs, WaitForGraph graph) {
    try {
      if (Feature.STALLS.isOn() && !heap.isUndecided()) {
        stalls.check(options.get(), hangs, graph);
      }
    } catch (RuntimeException | LinkageError e) {
      if (SecurityManagers.isRefusal(e)) {
        throw e;
      }
      Feature.STALLS.fail(e);
    }
  }

  /** Hurries for a second look, but only so often running: a hang may stay unconfirmed for ever. */
  private long pause(long workNanos) {
    boolean hurries = detector.isUndecided() || heap.isUndecided() || rescuer.isUnderWay();
    hurriedLooks = hurries && hurriedLooks < MAX_HURRIED_LOOKS ? hurriedLooks + 1 : 0;
    return hurriedLooks > 0
        ? CONFIRMING_PAUSE_NANOS
        : Math.max(MIN_PAUSE_NANOS, Math.min(MAX_PAUSE_NANOS, PAUSE_PER_WORK * workNanos));
  }
}
