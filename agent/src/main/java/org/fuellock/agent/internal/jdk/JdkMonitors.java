package org.fuellock.agent.internal.jdk;

import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.fuellock.agent.internal.config.Feature;
import org.jspecify.annotations.Nullable;

/**
 * Asks the JVM which monitors a thread holds and awaits. {@code ThreadMXBean} covers only platform
 * threads (JEP 444), and names a monitor by its class and identity hash. For virtual threads this
 * uses JDK 25's {@code jdk.internal.vm.ThreadSnapshot}.
 */
public final class JdkMonitors {
  public static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /** Before 25, nothing tells the monitors of a virtual thread. */
  private static final boolean HAS_SNAPSHOTS = Runtime.version().feature() >= 25;

  public record Monitor(String type, int hash) {}

  /** A monitor, with the frame that entered it. */
  public record EnteredMonitor(Monitor monitor, @Nullable StackTraceElement frame) {}

  /** The monitor that a thread is blocked on or waits on, and those that it holds. */
  public record MonitorState(@Nullable Monitor awaited, List<EnteredMonitor> held) {
    static final MonitorState NONE = new MonitorState(null, List.of());
  }

  private JdkMonitors() {}

  public static @Nullable Monitor of(@Nullable LockInfo lock) {
    return lock == null ? null : new Monitor(lock.getClassName(), lock.getIdentityHashCode());
  }

  /** Stops the thread for a moment. */
  public static MonitorState usage(Thread thread) {
    if (JdkThreads.isVirtual(thread)) {
      return snapshot(thread);
    }
    ThreadInfo info = THREADS.getThreadInfo(new long[] {JdkThreads.id(thread)}, true, false)[0];
    if (info == null) {
      return MonitorState.NONE;
    }
    List<EnteredMonitor> held = new ArrayList<>();
    for (MonitorInfo monitor : info.getLockedMonitors()) {
      StackTraceElement frame = monitor.getLockedStackFrame();
      held.add(
          new EnteredMonitor(
              Objects.requireNonNull(of(monitor)),
              frame == null ? null : StackFrames.withoutClass(frame)));
    }
    // The bean does not show a wait for a monitor that an unmounted virtual thread holds.
    Monitor awaited = of(info.getLockInfo());
    return new MonitorState(awaited != null ? awaited : snapshot(thread).awaited(), held);
  }

  private static MonitorState snapshot(Thread thread) {
    try {
      return HAS_SNAPSHOTS && Feature.VIRTUAL_MONITORS.isOn()
          ? fromSnapshot(thread)
          : MonitorState.NONE;
    } catch (RuntimeException | LinkageError e) {
      Feature.VIRTUAL_MONITORS.fail(e);
      return MonitorState.NONE;
    }
  }

  private static MonitorState fromSnapshot(Thread thread) {
    Class<?> type = JdkReflection.type("jdk.internal.vm.ThreadSnapshot");
    Object snapshot = JdkReflection.call(type, null, "of", thread);
    if (snapshot == null) {
      return MonitorState.NONE;
    }
    StackTraceElement[] stack = (StackTraceElement[]) JdkReflection.require(snapshot, "stackTrace");
    List<EnteredMonitor> held = new ArrayList<>();
    for (Object lock : (Object[]) JdkReflection.require(snapshot, "locks")) {
      Object monitor = JdkReflection.get(lock, "obj");
      int depth = (int) JdkReflection.number(lock, "depth");
      if (monitor != null) {
        held.add(
            new EnteredMonitor(
                of(monitor), depth >= 0 && depth < stack.length ? stack[depth] : null));
      }
    }
    Object blocker = JdkReflection.get(snapshot, "blocker");
    return new MonitorState(
        blocker == null ? null : of(JdkReflection.require(blocker, "obj")), held);
  }

  private static Monitor of(Object object) {
    return new Monitor(object.getClass().getName(), System.identityHashCode(object));
  }
}
