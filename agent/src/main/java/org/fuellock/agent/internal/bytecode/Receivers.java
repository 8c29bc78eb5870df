package org.fuellock.agent.internal.bytecode;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandleInfo;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Peek;
import org.jspecify.annotations.Nullable;

/**
 * Checks what a busy-wait has assumed of its calls against every loaded class that could receive
 * them. Where it is not told which does, one that acts is enough for the loop to be no wait.
 */
public final class Receivers {
  private static final int MAX_METHODS = 128;

  private final Supplier<Class<?>[]> loadedClasses;

  /** The classes that another agent has changed, as a mocking library does. */
  private final Set<String> altered = ConcurrentHashMap.newKeySet();

  /** A class compares by identity. Guarded by this. */
  private final Map<Class<?>, Call> lambdas = new WeakHashMap<>();

  public Receivers(Supplier<Class<?>[]> loadedClasses) {
    this.loadedClasses = loadedClasses;
  }

  public void noteAltered(String type) {
    altered.add(type);
  }

  /**
   * Notes what a lambda runs, since its class has no file. The factory is the JDK's maker of it.
   */
  public void noteLambda(Class<?> type, Object factory) {
    if (!Code.isJdk(type) && type.getClassLoader() != Receivers.class.getClassLoader()) {
      Call body = Call.of((MethodHandleInfo) Peek.require(factory, "implInfo"));
      synchronized (this) {
        lambdas.put(type, body);
      }
    }
  }

  /** Whether a {@code Runnable} of this class could end another thread's wait. */
  public boolean mayWake(Class<?> runnable) {
    ClassLoader loader = runnable.getClassLoader();
    // The watcher asks this, and must not run a loader of the program's own, which may be hung.
    if (loader == null || !loader.getClass().getModule().isNamed()) {
      return true;
    }
    Call lambda = lambda(runnable);
    Call run = new Call(runnable.getName().replace('.', '/'), "run", "()V", false);
    return Wakers.mayWake(lambda == null ? run : lambda, new ClassFiles(loader, null));
  }

  /** Returns all that the loop may read, or null if it may act. */
  @Nullable Reads check(BusyWait loop) {
    Reads reads = new Reads();
    reads.add(loop.declared);
    Set<String> checked = new HashSet<>();
    List<Class<?>> loaded = List.of();
    // The list grows on the way, by what the receivers assume in their turn.
    for (int i = 0; i < reads.assumptions.size(); i++) {
      Reads.Assumption assumed = reads.assumptions.get(i);
      Class<?> receiver = loop.receiverOf(assumed);
      Class<?> owner = find(assumed.call().owner(), loop.loader.get());
      if (owner == null || reads.assumptions.size() + reads.believed.size() > MAX_METHODS) {
        return null;
      } else if (receiver != null) {
        if (!agrees(receiver, assumed, reads)) {
          return null;
        }
      } else if (checked.add(assumed.call().key())) {
        loaded = loaded.isEmpty() ? List.of(loadedClasses.get()) : loaded;
        for (Class<?> type : loaded) {
          if (mayReceive(type, owner) && !agrees(type, assumed, reads)) {
            return null;
          }
        }
      }
    }
    return Collections.disjoint(reads.believed, altered) ? reads : null;
  }

  private static boolean mayReceive(Class<?> type, Class<?> owner) {
    return owner.isAssignableFrom(type)
        && !Modifier.isAbstract(type.getModifiers())
        && !(type.getClassLoader() == Receivers.class.getClassLoader()
            && type.getName().matches("org\\.fuellock\\.(agent|ghost)\\..*"));
  }

  private boolean agrees(Class<?> type, Reads.Assumption assumed, Reads reads) {
    Call call = assumed.call();
    String name = type.getName().replace('.', '/');
    ClassLoader loader = type.getClassLoader();
    boolean known = KnownCalls.get(call) != null || KnownCalls.get(call.on(name)) != null;
    Call body = lambda(type);
    if (body == null && (loader == null || Code.isJdk(type) || KnownCalls.cover(name))) {
      return known && !KnownCalls.isExcepted(name, call);
    } else if (known && Code.ofClass(type.getName()) != Code.PROGRAM) {
      return true;
    }
    body = body == null ? call.on(name) : body;
    Effects.Summary summary = new Effects(new ClassFiles(requireNonNull(loader), null)).of(body);
    reads.add(summary.reads());
    if (body.dispatched() && KnownCalls.canBeOverridden(body)) {
      reads.assumptions.add(new Reads.Assumption(body, summary.effect()));
    }
    return summary.effect() == Effect.NEVER || summary.effect() == assumed.effect();
  }

  private synchronized @Nullable Call lambda(Class<?> type) {
    return lambdas.get(type);
  }

  private static @Nullable Class<?> find(String name, @Nullable ClassLoader loader) {
    try {
      return Class.forName(name.replace('/', '.'), /* initialize= */ false, loader);
    } catch (ClassNotFoundException | LinkageError e) {
      return null;
    }
  }
}
