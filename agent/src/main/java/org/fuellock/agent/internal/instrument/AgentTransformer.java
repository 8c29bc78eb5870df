package org.fuellock.agent.internal.instrument;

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
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkReflection;
import org.fuellock.agent.internal.loopanalysis.ReceiverAnalysis;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/**
 * Instruments classes as they load. It is registered as able to retransform, so the JVM runs it
 * after JaCoCo whatever the order of the flags (see {@link ClassFileTransformer}), and JaCoCo's
 * checksums stay those of the class files.
 */
public final class AgentTransformer implements ClassFileTransformer {
  private final Map<String, List<Patch>> patches = new JdkPatches().byClass;
  private final ReceiverAnalysis receivers;
  private final boolean orders;
  private final boolean meters;

  /**
   * Makes one.
   *
   * @param orders whether monitors get hooks
   * @param meters whether fuel is counted
   */
  public AgentTransformer(ReceiverAnalysis receivers, boolean orders, boolean meters) {
    this.receivers = receivers;
    this.orders = orders;
    this.meters = meters;
  }

  /** Hooks the JDK now, and all other classes as they load. */
  public void install(Instrumentation instrumentation) {
    // Loaded here, since a class that first loads inside a transformer does not pass through it.
    List<Class<?>> types = new ArrayList<>();
    for (Map.Entry<String, List<Patch>> entry : patches.entrySet()) {
      try {
        if (entry.getKey().startsWith("java/")) {
          types.add(JdkReflection.type(entry.getKey().replace('/', '.')));
        }
      } catch (LinkageError e) {
        giveUp(entry.getValue(), e);
      }
    }
    for (Class<?> type : orders ? instrumentation.getAllLoadedClasses() : new Class<?>[0]) {
      if (!type.isHidden() && CollectionInstrumenter.isFor(type.getName().replace('.', '/'))) {
        types.add(type);
      }
    }
    instrumentation.addTransformer(this, /* canRetransform= */ true);
    try {
      instrumentation.retransformClasses(types.toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException | RuntimeException | LinkageError e) {
      Feature.CORE.fail(e);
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
      if (name == null) {
        return null;
      } else if (loader == null) {
        return orders && CollectionInstrumenter.isFor(name)
            ? new CollectionInstrumenter(new ClassReader(bytes)).result()
            : null;
      } else if (!isProgram(loader, name)) {
        return null;
      } else if (redefined != null) {
        receivers.noteAltered(name);
      }
      ProgramInstrumenter edit =
          new ProgramInstrumenter(new ClassReader(bytes), loader, orders, meters);
      return edit.isNeeded() ? edit.result() : null;
    } catch (RuntimeException | LinkageError e) {
      // A class of the program that is malformed, too new or too large runs as it was.
      giveUp(own == null ? List.of() : own, e);
      return null;
    }
  }

  private static boolean isProgram(ClassLoader loader, String name) {
    return loader != AgentTransformer.class.getClassLoader()
        && loader != ClassLoader.getPlatformClassLoader()
        && !name.startsWith("org/fuellock/ghost/")
        && !name.startsWith("org/fuellock/locks/")
        && Feature.CORE.isOn()
        && CodeOwner.ofClass(name.replace('/', '.')) == CodeOwner.PROGRAM;
  }

  private static byte[] patch(ClassReader reader, List<Patch> patches) {
    Set<Patch> unplaced = Collections.newSetFromMap(new IdentityHashMap<>());
    unplaced.addAll(patches);
    byte[] patched =
        new ClassInstrumenter(reader) {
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
          void edit(MethodEditor editor) {
            for (Patch patch : patches) {
              if (patch.matches(editor.method.name, editor.method.desc) && patch.apply(editor)) {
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

  private static void giveUp(List<Patch> patches, Throwable why) {
    for (Patch patch : patches) {
      patch.event().feature.fail(why);
    }
  }
}
