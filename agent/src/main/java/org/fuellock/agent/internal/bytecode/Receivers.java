package org.fuellock.agent.internal.bytecode;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.fuellock.agent.internal.jdk.Code;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Checks what a busy-wait has assumed of its calls against every loaded class that could receive
 * them. It cannot tell which does, so one that acts is enough for the loop to be no wait.
 */
public final class Receivers {
  private static final int MAX_METHODS = 128;

  private final Supplier<Class<?>[]> loadedClasses;

  /** The classes that another agent has changed, as a mocking library does. */
  private final Set<String> altered = ConcurrentHashMap.newKeySet();

  public Receivers(Supplier<Class<?>[]> loadedClasses) {
    this.loadedClasses = loadedClasses;
  }

  public void noteAltered(String type) {
    altered.add(type);
  }

  /** Returns all that the loop may read, or null if it may act. */
  @Nullable Reads check(BusyWait loop) {
    ClassLoader loader = loop.loader.get();
    Reads reads = new Reads();
    reads.add(loop.declared);
    Class<?>[] loaded = reads.assumptions.isEmpty() ? new Class<?>[0] : loadedClasses.get();
    Set<String> checked = new HashSet<>();
    // The list grows on the way, by what the receivers assume in their turn.
    for (int i = 0; i < reads.assumptions.size(); i++) {
      Reads.Assumption assumed = reads.assumptions.get(i);
      Class<?> owner = find(assumed.call().owner(), loader);
      if (owner == null) {
        return null;
      }
      for (Class<?> type : checked.add(assumed.call().key()) ? loaded : new Class<?>[0]) {
        boolean receives =
            owner.isAssignableFrom(type) && !Modifier.isAbstract(type.getModifiers());
        if ((receives && !agrees(type, owner, assumed, reads))
            || reads.assumptions.size() + reads.believed.size() > MAX_METHODS) {
          return null;
        }
      }
    }
    return Collections.disjoint(reads.believed, altered) ? reads : null;
  }

  private static boolean agrees(
      Class<?> type, Class<?> owner, Reads.Assumption assumed, Reads reads) {
    Call call = assumed.call();
    String name = internalName(type);
    ClassLoader loader = type.getClassLoader();
    if (name.startsWith("org/fuellock/agent/")
        || (name.startsWith("org/fuellock/ghost/") && loader == Receivers.class.getClassLoader())) {
      return true;
    } else if (loader == null || Code.isJdk(type) || KnownCalls.cover(name)) {
      // What a DelayQueue hands out depends on the clock.
      return (KnownCalls.get(call) != null || KnownCalls.get(call.on(name)) != null)
          && !(name.endsWith("/DelayQueue") && call.name().equals("poll"));
    } else if (Code.ofClass(type.getName()) != Code.PROGRAM && KnownCalls.get(call) != null) {
      return true;
    }
    Effects effects = new Effects(new ClassFiles(loader, null));
    // The lambda of a subinterface is not looked for.
    boolean lambda = type.isHidden() && List.of(type.getInterfaces()).contains(owner);
    List<Call> bodies = lambda ? lambdas(name, owner, effects.files) : List.of(call.on(name));
    for (Call body : bodies) {
      Effects.Summary summary = effects.of(body);
      if (summary.effect() != Effect.NEVER && summary.effect() != assumed.effect()) {
        return false;
      }
      reads.add(summary.reads());
      if (body.dispatched() && KnownCalls.canBeOverridden(body)) {
        reads.assumptions.add(new Reads.Assumption(body, summary.effect()));
      }
    }
    return !bodies.isEmpty();
  }

  /** The class of a lambda shows only where it was written, so all of that sort there count. */
  private static List<Call> lambdas(String lambda, Class<?> sort, ClassFiles files) {
    int host = lambda.indexOf("$$Lambda");
    ClassNode parsed = host < 0 ? null : files.parse(lambda.substring(0, host), null, null);
    List<Call> bodies = new ArrayList<>();
    for (MethodNode method : parsed == null ? List.<MethodNode>of() : parsed.methods) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof InvokeDynamicInsnNode site
            && site.bsmArgs.length > 1
            && site.bsmArgs[1] instanceof Handle body
            && Type.getReturnType(site.desc).getClassName().equals(sort.getName())) {
          bodies.add(Call.of(body));
        }
      }
    }
    return bodies;
  }

  private static @Nullable Class<?> find(String name, @Nullable ClassLoader loader) {
    try {
      return Class.forName(name.replace('/', '.'), /* initialize= */ false, loader);
    } catch (ClassNotFoundException | LinkageError e) {
      return null;
    }
  }

  private static String internalName(Class<?> type) {
    return type.getName().replace('.', '/');
  }
}
