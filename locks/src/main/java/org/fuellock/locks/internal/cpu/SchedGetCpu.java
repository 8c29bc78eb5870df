package org.fuellock.locks.internal.cpu;

import java.lang.invoke.MethodHandle;
import java.lang.reflect.Array;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The C library's {@code sched_getcpu}, through the foreign-function API. That API is final from
 * Java 22 and this code compiles for 17, hence the reflection.
 */
final class SchedGetCpu {
  /** One of the two is null. The JIT trusts a record's fields, so the handle is a constant. */
  private record Link(@Nullable MethodHandle handle, @Nullable String obstacle) {}

  private static final Link LINK = link();

  private SchedGetCpu() {}

  /** Says why the function cannot be called, or returns null once a call has succeeded. */
  static @Nullable String obstacle() {
    if (LINK.obstacle() != null) {
      return LINK.obstacle();
    }
    return call() == CurrentCpu.UNKNOWN ? "fails" : null;
  }

  /** Returns the calling thread's CPU, or {@link CurrentCpu#UNKNOWN}, which is C's -1 too. */
  static int call() {
    MethodHandle handle = LINK.handle();
    try {
      return handle == null ? CurrentCpu.UNKNOWN : (int) handle.invokeExact();
    } catch (VirtualMachineError e) {
      throw e;
    } catch (Throwable t) {
      return CurrentCpu.UNKNOWN;
    }
  }

  private static Link link() {
    if (Runtime.version().feature() < 22) {
      return new Link(null, "needs Java 22");
    }
    try {
      // Linking without this permission would make the JVM print a warning.
      Module module = SchedGetCpu.class.getModule();
      if (!(boolean) Module.class.getMethod("isNativeAccessEnabled").invoke(module)) {
        String name = module.isNamed() ? module.getName() : "ALL-UNNAMED";
        return new Link(null, "needs --enable-native-access=" + name);
      }
      return downcall();
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      return new Link(null, "cannot be linked: " + (e.getCause() == null ? e : e.getCause()));
    }
  }

  private static Link downcall() throws ReflectiveOperationException {
    Class<?> linkerType = foreign("Linker");
    Object linker = linkerType.getMethod("nativeLinker").invoke(null);
    Object libc = linkerType.getMethod("defaultLookup").invoke(linker);
    Optional<?> address =
        (Optional<?>)
            foreign("SymbolLookup").getMethod("find", String.class).invoke(libc, "sched_getcpu");
    if (address.isEmpty()) {
      return new Link(null, "is not in this C library");
    }

    Class<?> layoutType = foreign("MemoryLayout");
    Class<?> descriptorType = foreign("FunctionDescriptor");
    Object intLayout = foreign("ValueLayout").getField("JAVA_INT").get(null);
    Object descriptor =
        descriptorType
            .getMethod("of", layoutType, layoutType.arrayType())
            .invoke(null, intLayout, Array.newInstance(layoutType, 0));

    Object noOptions = Array.newInstance(foreign("Linker$Option"), 0);
    Object handle =
        linkerType
            .getMethod(
                "downcallHandle", foreign("MemorySegment"), descriptorType, noOptions.getClass())
            .invoke(linker, address.get(), descriptor, noOptions);
    return new Link((MethodHandle) handle, null);
  }

  private static Class<?> foreign(String name) throws ClassNotFoundException {
    return Class.forName("java.lang.foreign." + name);
  }
}
