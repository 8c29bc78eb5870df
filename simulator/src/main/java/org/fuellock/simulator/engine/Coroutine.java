package org.fuellock.simulator.engine;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;

/**
 * The JDK's internal {@code Continuation} (JEP 444), reached through method handles so that this
 * module compiles for Java 17.
 */
final class Coroutine {
  private static final MethodHandle CREATE;
  private static final MethodHandle RUN;
  private static final MethodHandle YIELD;

  static {
    try {
      MethodHandles.Lookup lookup = MethodHandles.lookup();
      Class<?> type = Class.forName("jdk.internal.vm.Continuation");
      Class<?> scopeType = Class.forName("jdk.internal.vm.ContinuationScope");
      Object scope = scopeType.getConstructor(String.class).newInstance("simulator");
      CREATE =
          lookup
              .findConstructor(type, methodType(void.class, scopeType, Runnable.class))
              .bindTo(scope)
              .asType(methodType(Object.class, Runnable.class));
      RUN =
          lookup
              .findVirtual(type, "run", methodType(void.class))
              .asType(methodType(void.class, Object.class));
      YIELD =
          lookup
              .findStatic(type, "yield", methodType(boolean.class, scopeType))
              .bindTo(scope)
              .asType(methodType(void.class));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(
          "the simulator needs JDK 21 or later, with the options that simulator/run passes", e);
    }
  }

  private final Object continuation;

  Coroutine(Runnable body) {
    try {
      continuation = (Object) CREATE.invokeExact(body);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  /** Runs the body until it suspends or ends. */
  void resume() {
    try {
      RUN.invokeExact(continuation);
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  /** Returns from the {@link #resume} that runs the caller. */
  static void suspend() {
    try {
      YIELD.invokeExact();
    } catch (Throwable t) {
      throw unchecked(t);
    }
  }

  private static RuntimeException unchecked(Throwable t) {
    return t instanceof RuntimeException e ? e : new IllegalStateException(t);
  }
}
