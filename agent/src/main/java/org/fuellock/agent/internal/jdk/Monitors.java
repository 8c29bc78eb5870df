package org.fuellock.agent.internal.jdk;

import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What the JVM knows of monitors. It names one by its class and identity hash. */
public final class Monitors {
  public static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /** Before 25, nothing tells the monitors of a virtual thread. */
  private static final boolean HAS_SNAPSHOTS = Runtime.version().feature() >= 25;

  public record Monitor(String type, int hash) {}

  /** A monitor, with the frame that entered it. */
  public record Entered(Monitor monitor, @Nullable StackTraceElement frame) {}

  /** The monitor that a thread is blocked on or waits on, and those that it holds. */
  public record Usage(@Nullable Monitor awaited, List<Entered> held) {
    static final Usage NONE = new Usage(null, List.of());

    public boolean holds(Monitor monitor) {
      return !monitor.equals(awaited)
          && held.stream().anyMatch(entered -> entered.monitor().equals(monitor));
    }
  }

  private Monitors() {}

  public static @Nullable Monitor of(@Nullable LockInfo lock) {
    return lock == null ? null : new Monitor(lock.getClassName(), lock.getIdentityHashCode());
  }

  /** Stops the thread for a moment. */
  public static Usage usage(Thread thread) {
    if (Threads.isVirtual(thread)) {
      return snapshot(thread);
    }
    ThreadInfo info = THREADS.getThreadInfo(new long[] {Threads.id(thread)}, true, false)[0];
    if (info == null) {
      return Usage.NONE;
    }
    List<Entered> held = new ArrayList<>();
    for (MonitorInfo monitor : info.getLockedMonitors()) {
      held.add(new Entered(Objects.requireNonNull(of(monitor)), monitor.getLockedStackFrame()));
    }
    // The bean does not show a wait for a monitor that an unmounted virtual thread holds.
    Monitor awaited = of(info.getLockInfo());
    return new Usage(awaited != null ? awaited : snapshot(thread).awaited(), held);
  }

  private static Usage snapshot(Thread thread) {
    try {
      return HAS_SNAPSHOTS && Part.VIRTUAL_MONITORS.isOn() ? fromSnapshot(thread) : Usage.NONE;
    } catch (RuntimeException | LinkageError e) {
      Part.VIRTUAL_MONITORS.fail(e);
      return Usage.NONE;
    }
  }

  private static Usage fromSnapshot(Thread thread) {
    Class<?> type = Peek.type("jdk.internal.vm.ThreadSnapshot");
    Object snapshot = Peek.call(type, null, "of", thread);
    if (snapshot == null) {
      return Usage.NONE;
    }
    StackTraceElement[] stack = (StackTraceElement[]) Peek.require(snapshot, "stackTrace");
    List<Entered> held = new ArrayList<>();
    for (Object lock : (Object[]) Peek.require(snapshot, "locks")) {
      Object monitor = Peek.get(lock, "obj");
      int depth = (int) Peek.number(lock, "depth");
      if (monitor != null) {
        held.add(
            new Entered(of(monitor), depth >= 0 && depth < stack.length ? stack[depth] : null));
      }
    }
    Object blocker = Peek.get(snapshot, "blocker");
    return new Usage(blocker == null ? null : of(Peek.require(blocker, "obj")), held);
  }

  private static Monitor of(Object object) {
    return new Monitor(object.getClass().getName(), System.identityHashCode(object));
  }
}
