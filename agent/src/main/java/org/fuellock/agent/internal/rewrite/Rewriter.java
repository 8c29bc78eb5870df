package org.fuellock.agent.internal.rewrite;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.jdk.Peek;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.MethodNode;

/**
 * Rewrites classes. It is registered as able to retransform, so the JVM runs it after JaCoCo
 * whatever the order of the flags, and JaCoCo's checksums stay those of the class files.
 */
public final class Rewriter implements ClassFileTransformer {
  private final Map<String, List<Patch>> patches = new Patches().byClass;

  /** Hooks the JDK now, and all other classes as they load. */
  public void install(Instrumentation instrumentation) {
    // Loaded here, since a class that first loads inside a transformer does not pass through it.
    List<Class<?>> types = new ArrayList<>();
    for (Map.Entry<String, List<Patch>> entry : patches.entrySet()) {
      try {
        if (entry.getKey().startsWith("java/")) {
          types.add(Peek.type(entry.getKey().replace('/', '.')));
        }
      } catch (LinkageError e) {
        giveUp(entry.getValue(), e);
      }
    }
    instrumentation.addTransformer(this, /* canRetransform= */ true);
    try {
      instrumentation.retransformClasses(types.toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException | RuntimeException | LinkageError e) {
      Part.CORE.fail(e);
    }
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    List<Patch> own = name == null ? null : patches.get(name);
    try {
      if (own != null) {
        return patch(new ClassReader(bytes), own);
      }
      return name != null && isProgram(loader, name) ? hookCalls(new ClassReader(bytes)) : null;
    } catch (RuntimeException | LinkageError e) {
      // A class of the program that is malformed, too new or too large only loses its sites.
      giveUp(own == null ? List.of() : own, e);
      return null;
    }
  }

  private static boolean isProgram(@Nullable ClassLoader loader, String name) {
    return loader != null
        && loader != Rewriter.class.getClassLoader()
        && loader != ClassLoader.getPlatformClassLoader()
        && !name.startsWith("org/fuellock/ghost/")
        && !name.startsWith("org/fuellock/locks/")
        && Part.SITES.isOn()
        && Code.ofClass(name.replace('/', '.')) == Code.PROGRAM;
  }

  private static byte[] patch(ClassReader reader, List<Patch> patches) {
    Set<Patch> unplaced = Collections.newSetFromMap(new IdentityHashMap<>());
    unplaced.addAll(patches);
    byte[] patched =
        new Edit(reader) {
          @Override
          boolean concerns(String name, String descriptor) {
            for (Patch patch : patches) {
              if (patch.matches(name, descriptor)) {
                return true;
              }
            }
            return false;
          }

          @Override
          void edit(MethodNode method) {
            for (Patch patch : patches) {
              if (patch.matches(method.name, method.desc) && patch.apply(method)) {
                unplaced.remove(patch);
              }
            }
          }
        }.result();
    for (Patch patch : unplaced) {
      String place = reader.getClassName() + "." + patch.method();
      giveUp(List.of(patch), new LinkageError("a hook does not fit " + place));
    }
    return patched;
  }

  private static byte @Nullable [] hookCalls(ClassReader reader) {
    if (!CallSites.occurIn(reader)) {
      return null;
    }
    return new Edit(reader) {
      @Override
      void edit(MethodNode method) {
        CallSites.hook(reader.getClassName(), file, method);
      }
    }.result();
  }

  private static void giveUp(List<Patch> patches, Throwable why) {
    for (Patch patch : patches) {
      patch.event().part.fail(why);
    }
  }
}
