package org.fuellock.agent.internal.loopanalysis;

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
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkReflection;
import org.jspecify.annotations.Nullable;

/**
 * Checks what a busy-wait has assumed of its virtual calls against every loaded class that could
 * receive them. Unless the receiver's class is known, one override with an effect is enough for the
 * loop not to be a busy-wait.
 */
public final class ReceiverAnalysis {
  /** A loop that depends on more methods than this is taken to work. */
  static final int MAX_METHODS = 128;

  private final Supplier<Class<?>[]> loadedClasses;

  /** The classes that another agent has changed, as a mocking library does. */
  private final Set<String> altered = ConcurrentHashMap.newKeySet();

  /** A class compares by identity. Guarded by this. */
  private final Map<Class<?>, MethodCall> lambdas = new WeakHashMap<>();

  public ReceiverAnalysis(Supplier<Class<?>[]> loadedClasses) {
    this.loadedClasses = loadedClasses;
  }

  public void noteAltered(String type) {
    altered.add(type);
  }

  /**
   * Notes what a lambda runs, since its class has no file. The factory is the JDK's maker of it.
   */
  public void noteLambda(Class<?> type, Object factory) {
    if (!CodeOwner.isJdk(type)
        && type.getClassLoader() != ReceiverAnalysis.class.getClassLoader()) {
      MethodCall body =
          MethodCall.of((MethodHandleInfo) JdkReflection.require(factory, "implInfo"));
      synchronized (this) {
        lambdas.put(type, body);
      }
    }
  }

  /** Returns all that the loop may read, or null if it may act. */
  @Nullable ReadSet check(BusyWait loop) {
    ReadSet reads = new ReadSet();
    reads.add(loop.declared);
    Set<String> checked = new HashSet<>();
    List<Class<?>> loaded = List.of();
    // The list grows on the way, by what the receivers assume in their turn.
    for (int i = 0; i < reads.assumptions.size(); i++) {
      ReadSet.Assumption assumed = reads.assumptions.get(i);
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
        && !(type.getClassLoader() == ReceiverAnalysis.class.getClassLoader()
            && type.getName().matches("org\\.fuellock\\.(agent|ghost)\\..*"));
  }

  private boolean agrees(Class<?> type, ReadSet.Assumption assumed, ReadSet reads) {
    MethodCall call = assumed.call();
    String name = type.getName().replace('.', '/');
    ClassLoader loader = type.getClassLoader();
    boolean known = KnownCalls.get(call) != null || KnownCalls.get(call.on(name)) != null;
    MethodCall body = lambda(type);
    if (body == null && (loader == null || CodeOwner.isJdk(type) || KnownCalls.cover(name))) {
      return known && !KnownCalls.isExcepted(name, call);
    } else if (known && CodeOwner.ofClass(type.getName()) != CodeOwner.PROGRAM) {
      return true;
    }
    body = body == null ? call.on(name) : body;
    EffectAnalysis.MethodSummary summary =
        new EffectAnalysis(new ClassFiles(requireNonNull(loader), null)).of(body);
    reads.add(summary.reads());
    if (body.dispatched() && KnownCalls.canBeOverridden(body)) {
      reads.assumptions.add(new ReadSet.Assumption(body, summary.effect()));
    }
    return summary.effect() == CallEffect.NEVER || summary.effect() == assumed.effect();
  }

  private synchronized @Nullable MethodCall lambda(Class<?> type) {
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
