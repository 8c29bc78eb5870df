package org.fuellock.agent.internal.report;

import java.util.List;
import org.fuellock.agent.internal.detect.HeapFindings;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.jdk.JdkMonitors.Monitor;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.LoadedClasses;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.ActivityClassifier;
import org.fuellock.agent.internal.snapshot.CheckedWait;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.waitgraph.WaitEdge;
import org.jspecify.annotations.Nullable;

/**
 * Names the objects that threads wait for, without running their {@code toString}. One is called by
 * its class and the field that holds it, as in {@code ReentrantLock Account.lock}, if a heap dump
 * has shown such a field. Else a lock has its identity hash, which tells it from others.
 */
public final class ObjectNames {
  private ObjectNames() {}

  static String of(WaitEdge edge, LoadedClasses classes) {
    Object subject = edge.subject();
    if (subject instanceof CheckedWait checked) {
      return checked.subject().isEmpty() ? checked.targetName() : checked.subject();
    }
    if (subject instanceof Monitor monitor) {
      return "the monitor of " + of(monitor, classes);
    }
    if (subject instanceof Thread thread) {
      return JdkThreads.nameOf(thread);
    }
    if (subject instanceof String type) {
      return simple(type);
    }
    return edge.activity().isLock() ? ofLock(subject, edge.activity() == Activity.READ_LOCK) : "";
  }

  /** Names a monitor whose object is at hand. */
  public static String ofMonitor(Object monitor) {
    return "the monitor of "
        + (monitor instanceof Class<?> type
            ? simple(type.getName()) + ".class"
            : identified(simple(monitor.getClass().getName()), System.identityHashCode(monitor)));
  }

  public static String ofLock(Object sync, boolean shared) {
    int hash = System.identityHashCode(sync);
    return !JdkLocks.isReadWrite(sync)
        ? identified("ReentrantLock", hash)
        : (shared ? "the read" : "the write")
            + " lock of "
            + identified("ReentrantReadWriteLock", hash);
  }

  /** Names the object of a wait that has no known target. */
  static String ofAwaited(ThreadSample sample, Activity activity, LoadedClasses classes) {
    Object blocker = sample.blocker;
    Object awaited = sample.record.awaited() == null ? blocker : sample.record.awaited();
    Monitor monitor =
        activity == Activity.MONITOR || activity == Activity.NOTIFY
            ? sample.awaitedMonitor()
            : null;
    if (monitor != null) {
      return (activity == Activity.MONITOR ? "the monitor of " : "") + of(monitor, classes);
    }
    if (awaited instanceof Thread thread) {
      return JdkThreads.nameOf(thread);
    }
    return switch (activity) {
      case MONITOR, NOTIFY -> "a monitor";
      case LOCK, READ_LOCK, WRITE_LOCK ->
          blocker == null ? "a lock" : ofLock(blocker, activity == Activity.READ_LOCK);
      case LATCH ->
          named("CountDownLatch", awaited)
              + (blocker == null ? "" : " with a count of " + JdkLocks.state(blocker));
      case PERMIT -> named("Semaphore", awaited);
      case STAMPED_LOCK -> named("StampedLock", awaited);
      case CONDITION -> fieldOf(awaited) == null ? "a condition" : named("Condition", awaited);
      case TAKE, PUT, BARRIER -> named(calledType(sample), awaited);
      default -> awaited == null ? "" : named(simple(awaited.getClass().getName()), awaited);
    };
  }

  /** Returns the identity hash under which the hooks know what it waits for, or 0. */
  static int hashOfAwaited(ThreadSample sample) {
    if (sample.loop() != null) {
      return 0;
    }
    Object awaited = sample.record.awaited() == null ? sample.blocker : sample.record.awaited();
    if (awaited != null) {
      return System.identityHashCode(awaited);
    }
    Monitor monitor = sample.state == Thread.State.RUNNABLE ? null : sample.awaitedMonitor();
    return monitor == null ? 0 : monitor.hash();
  }

  private static String calledType(ThreadSample sample) {
    List<StackTraceElement> inside = ActivityClassifier.insideJdk(sample);
    String type = "queue";
    for (StackTraceElement frame : inside) {
      String name = simple(frame.getClassName());
      type = name.matches("\\w*(Queue|Deque|Barrier|Phaser|Exchanger)") ? name : type;
    }
    return type;
  }

  private static String of(Monitor monitor, LoadedClasses classes) {
    String type =
        monitor.type().equals("java.lang.Class") ? classes.withHash(monitor.hash()) : null;
    return type != null
        ? simple(type) + ".class"
        : identified(simple(monitor.type()), monitor.hash());
  }

  private static String identified(String type, int hash) {
    String field = HeapFindings.fieldOf(hash);
    return field != null ? type + " " + field : type + "@" + Integer.toHexString(hash);
  }

  private static String named(String type, @Nullable Object object) {
    String field = fieldOf(object);
    return field != null ? type + " " + field : withArticle(type);
  }

  private static @Nullable String fieldOf(@Nullable Object object) {
    return object == null ? null : HeapFindings.fieldOf(System.identityHashCode(object));
  }

  private static String withArticle(String type) {
    return ("AEIOU".indexOf(type.charAt(0)) < 0 ? "a " : "an ") + type;
  }

  private static String simple(String type) {
    return type.substring(type.lastIndexOf('.') + 1).replace('$', '.');
  }
}
