package org.fuellock.agent.internal.snapshot;

import static java.util.Objects.requireNonNull;

import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.jdk.JdkReflection;

/**
 * Reads the waits of checked mode from the program's own copies of the ghost runtime, one for each
 * class loader that has loaded it. The runtime's {@code WaitExport} is the other end.
 */
public final class CheckedWaitReader {
  /** The class that shows a copy's waits. */
  public static final String EXPORT = "org.fuellock.ghost.internal.rules.WaitExport";

  private final Instrumentation instrumentation;

  /** Unnamed or named, a module is final and compares by identity. */
  private final Set<Module> modules = Collections.newSetFromMap(new WeakHashMap<>());

  public CheckedWaitReader(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
  }

  public synchronized void add(Module module) {
    modules.add(module);
  }

  Map<Thread, CheckedWait> waits() {
    IdentityHashMap<Thread, CheckedWait> waits = new IdentityHashMap<>();
    try {
      for (Module module : Feature.CHECKED_MODE.isOn() ? modules() : List.<Module>of()) {
        Class<?> export = requireNonNull(Class.forName(module, EXPORT), EXPORT);
        if (!module.isOpen(export.getPackageName(), CheckedWaitReader.class.getModule())) {
          JdkReflection.open(instrumentation, module, export.getPackageName());
        }
        ((Map<?, ?>) requireNonNull(JdkReflection.call(export, null, "waits")))
            .forEach(
                (thread, facts) -> waits.put((Thread) thread, CheckedWait.of((Map<?, ?>) facts)));
      }
    } catch (RuntimeException | LinkageError e) {
      Feature.CHECKED_MODE.fail(e);
    }
    return waits;
  }

  private synchronized List<Module> modules() {
    return new ArrayList<>(modules);
  }
}
