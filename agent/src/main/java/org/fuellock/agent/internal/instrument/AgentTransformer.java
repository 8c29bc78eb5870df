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
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.jdk.ClassFileFinder;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.fuellock.agent.internal.jdk.JdkReflection;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.loopanalysis.ReceiverAnalysis;
import org.fuellock.ghost.internal.Escapes;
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
  private final Predicate<String> excluded;

  /** The system class loader, if it has only the launcher of a {@link NestedArchive}. */
  private final @Nullable ClassLoader ofLauncher =
      NestedArchive.isAllOf(System.getProperty("java.class.path", ""))
          ? ClassLoader.getSystemClassLoader()
          : null;

  /** The classes of the exceptions that have kept a class of the program from being rewritten. */
  private final Set<Class<?>> announced = ConcurrentHashMap.newKeySet();

  /**
   * Makes one.
   *
   * @param orders whether monitors get hooks
   * @param meters whether fuel is counted
   * @param excluded which classes, by internal name, are never rewritten
   */
  public AgentTransformer(
      ReceiverAnalysis receivers, boolean orders, boolean meters, Predicate<String> excluded) {
    this.receivers = receivers;
    this.orders = orders;
    this.meters = meters;
    this.excluded = excluded;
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
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      String name = type.getName().replace('.', '/');
      boolean isPatched = name.startsWith("sun/") && patches.containsKey(name);
      if (!type.isHidden()
          && (isPatched || hasMonitorHooks(name) || ThreadInfoInstrumenter.isFor(name))) {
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
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (name == null) {
      return null;
    }
    List<Patch> own = patches.get(name);
    boolean isProgram = own == null && isProgram(module, loader, name);
    if (isProgram && redefined != null) {
      receivers.noteAltered(name);
    }
    boolean isUsers = isProgram && noteOrigin(name.replace('/', '.'), domain, bytes);
    if (excluded.test(name)) {
      if (own != null) {
        giveUp(own, new IllegalStateException("fuellock.exclude covers " + name.replace('/', '.')));
      }
      return null;
    }
    try {
      if (own != null) {
        return patch(new ClassReader(bytes), own);
      } else if (loader == null) {
        return ofBootClass(name, bytes);
      }
      return isProgram ? ofProgram(loader, isUsers, bytes) : null;
    } catch (RuntimeException | LinkageError e) {
      if (own != null) {
        giveUp(own, e);
      } else {
        announce(name, e);
      }
      return null;
    }
  }

  private byte @Nullable [] ofBootClass(String name, byte[] bytes) {
    if (hasMonitorHooks(name)) {
      return new CollectionInstrumenter(new ClassReader(bytes)).result();
    }
    return ThreadInfoInstrumenter.isFor(name)
        ? new ThreadInfoInstrumenter(new ClassReader(bytes)).result()
        : null;
  }

  private boolean hasMonitorHooks(String jdkClass) {
    return orders && CollectionInstrumenter.isFor(jdkClass);
  }

  /** Returns whether the user wrote the class. A proxy in the user's package has no domain. */
  private static boolean noteOrigin(String name, @Nullable ProtectionDomain domain, byte[] bytes) {
    ClassFileFinder.note(name, domain, bytes);
    return UserCode.note(name, domain) && domain != null;
  }

  private byte @Nullable [] ofProgram(ClassLoader loader, boolean isUsers, byte[] bytes) {
    ProgramInstrumenter edit =
        new ProgramInstrumenter(new ClassReader(bytes), loader, isUsers, orders, meters);
    return edit.isNeeded() ? edit.result() : null;
  }

  /** A class may be malformed, too new or too large. If one is too new, thousands may be. */
  private void announce(String name, Throwable why) {
    if (announced.add(why.getClass())) {
      StandardError.print(
          ("the class " + name.replace('/', '.') + " could not be rewritten, and runs as it was:")
              + " its busy-waits, lock order and fuel are not seen. Others that fail in the same"
              + (" way will not be named; fuellock.exclude silences this. The cause: "
                  + Escapes.line(why.toString())));
    }
  }

  /** The application class loader also defines the JDK's tools, such as its compiler. */
  private boolean isProgram(Module module, @Nullable ClassLoader loader, String name) {
    return loader != null
        && loader != ofLauncher
        && loader != AgentTransformer.class.getClassLoader()
        && loader != ClassLoader.getPlatformClassLoader()
        && !CodeOwner.isJdkModule(module.getName())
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
