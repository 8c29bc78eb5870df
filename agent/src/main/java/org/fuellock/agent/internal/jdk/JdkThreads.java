package org.fuellock.agent.internal.jdk;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.fuellock.ghost.internal.report.ReportText;
import org.jspecify.annotations.Nullable;

/**
 * Reads the private state of platform and virtual threads (JEP 444), in code that also runs on 17.
 * From 19 on, a platform thread's task is in {@code Thread.FieldHolder}.
 */
public final class JdkThreads {
  /** A subclass can override {@code getId}. */
  private static final VarHandle ID = JdkReflection.handle(Thread.class, "tid");

  /** The agent starts on the thread that will run {@code main}. */
  public static final long MAIN_ID = id(Thread.currentThread());

  private static final ThreadGroup MAIN_GROUP = Thread.currentThread().getThreadGroup();
  private static final ThreadGroup ROOT = root();

  private JdkThreads() {}

  public static long id(Thread thread) {
    return (long) ID.get(thread);
  }

  // A subclass can override the next four, too. Its code must not run on the watchdog's thread.

  public static Thread.State state(Thread thread) {
    return isOfJdk(thread) ? thread.getState() : (Thread.State) asThread(thread, "getState");
  }

  public static boolean isInterrupted(Thread thread) {
    return isOfJdk(thread) ? thread.isInterrupted() : (Boolean) asThread(thread, "isInterrupted");
  }

  public static void interrupt(Thread thread) {
    if (isOfJdk(thread)) {
      thread.interrupt();
    } else {
      JdkReflection.callNonVirtual(Thread.class, thread, "interrupt");
    }
  }

  /** Returns frames that keep no class alive. */
  public static List<StackTraceElement> stack(Thread thread) {
    StackTraceElement[] frames =
        isOfJdk(thread)
            ? thread.getStackTrace()
            : (StackTraceElement[]) asThread(thread, "getStackTrace");
    Arrays.setAll(frames, i -> StackFrames.withoutClass(frames[i]));
    return List.of(frames);
  }

  private static boolean isOfJdk(Thread thread) {
    return CodeOwner.isJdk(thread.getClass());
  }

  private static Object asThread(Thread thread, String method) {
    return requireNonNull(JdkReflection.callNonVirtual(Thread.class, thread, method));
  }

  /** Returns how much a thread has allocated, or -1 if the JVM does not tell. */
  public static long allocatedBytes(Thread thread) {
    return !isVirtual(thread)
            && ModuleLayer.boot().findModule("jdk.management").isPresent()
            && JdkMonitors.THREADS instanceof com.sun.management.ThreadMXBean threads
        ? threads.getThreadAllocatedBytes(id(thread))
        : -1;
  }

  public static boolean isVirtual(Thread thread) {
    return thread.getClass().getName().equals("java.lang.VirtualThread");
  }

  public static boolean isCarrier(Thread thread) {
    return thread.getClass().getName().equals("jdk.internal.misc.CarrierThread");
  }

  /** Returns the thread on which a virtual thread is mounted. */
  public static @Nullable Thread carrierOf(Thread virtual) {
    return (Thread) JdkReflection.get(virtual, "carrierThread");
  }

  public static Object schedulerOf(Thread virtual) {
    return JdkReflection.require(virtual, "scheduler");
  }

  /** Returns the {@code Runnable} of a platform thread, or else the thread. */
  public static Object body(Thread thread) {
    boolean holdsItself = Runtime.version().feature() < 19;
    Object holder = holdsItself ? thread : JdkReflection.get(thread, "holder");
    Object body =
        holder == null ? null : JdkReflection.get(holder, holdsItself ? "target" : "task");
    return body == null ? thread : body;
  }

  /** Returns the shutdown hooks, unless they have begun to run. */
  public static List<Thread> shutdownHooks() {
    Class<?> registry = JdkReflection.type("java.lang.ApplicationShutdownHooks");
    Field hooks = JdkReflection.field(registry, "hooks");
    synchronized (registry) {
      return JdkReflection.get(hooks, registry) instanceof Map<?, ?> all
          ? all.keySet().stream().map(Thread.class::cast).toList()
          : List.of();
    }
  }

  /** Returns a thread's group, unless it is one that the JVM has made. */
  public static @Nullable ThreadGroup programsGroup(Thread thread) {
    ThreadGroup group = isVirtual(thread) ? null : thread.getThreadGroup();
    return group == null || group == ROOT || group == MAIN_GROUP ? null : group;
  }

  public static ThreadGroup rootGroup() {
    return ROOT;
  }

  /** Returns the platform threads that were alive at one instant. */
  public static List<Thread> platform() {
    String method = Runtime.version().feature() < 19 ? "getThreads" : "getAllThreads";
    return Arrays.asList((Thread[]) requireNonNull(JdkReflection.call(Thread.class, null, method)));
  }

  /** Passes on each thread-local of a thread and its value, without changing its map. */
  static void forEachLocal(Thread thread, BiConsumer<Object, Object> action) {
    Object map = JdkReflection.get(thread, "threadLocals");
    if (map != null) {
      for (Object entry : (Object[]) JdkReflection.require(map, "table")) {
        Object key = entry instanceof Reference<?> reference ? reference.get() : null;
        Object value = key == null ? null : JdkReflection.get(entry, "value");
        if (key != null && value != null) {
          action.accept(key, value);
        }
      }
    }
  }

  private static ThreadGroup root() {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    return group;
  }

  /** Names it as reports do, without calling a method that a subclass could override. */
  public static String nameOf(Thread thread) {
    return ReportText.nameOf(thread.getName(), id(thread));
  }
}
