package org.fuellock.agent.internal.jdk;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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

  private static final ThreadGroup ROOT = root();

  private JdkThreads() {}

  public static long id(Thread thread) {
    return (long) ID.get(thread);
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

  public static ThreadGroup rootGroup() {
    return ROOT;
  }

  /** Returns the platform threads that were alive at one instant. */
  public static List<Thread> platform() {
    String method = Runtime.version().feature() < 19 ? "getThreads" : "getAllThreads";
    return Arrays.asList((Thread[]) requireNonNull(JdkReflection.call(Thread.class, null, method)));
  }

  /** Returns the value that a thread has for a thread-local, without changing its map. */
  public static @Nullable Object local(Thread thread, Object key) {
    Object map = JdkReflection.get(thread, "threadLocals");
    if (map != null) {
      for (Object entry : (Object[]) JdkReflection.require(map, "table")) {
        if (entry instanceof Reference<?> reference && reference.get() == key) {
          return JdkReflection.get(entry, "value");
        }
      }
    }
    return null;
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
