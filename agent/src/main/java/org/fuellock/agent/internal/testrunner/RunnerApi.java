package org.fuellock.agent.internal.testrunner;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * Calls a test runner's public methods by name and descriptor (JVMS 4.3.3). Reflection would load
 * the types in all of a class's methods, and some of TestNG's are optional. A method that is
 * missing or that throws is a {@link LinkageError}.
 */
final class RunnerApi {
  private final @Nullable ClassLoader loader;

  /** Finds types as the class of this object of the runner's does. */
  RunnerApi(Object sample) {
    this.loader = sample.getClass().getClassLoader();
  }

  Class<?> type(String name) {
    try {
      return Class.forName(name, false, loader);
    } catch (ClassNotFoundException e) {
      throw new LinkageError("the test runner has no class " + name, e);
    }
  }

  /**
   * Calls an instance method, such as {@code setStatus(I)V}. The first argument is the receiver.
   */
  @Nullable Object call(String type, String method, @Nullable Object... arguments) {
    return invoke(type, method, /* isStatic= */ false, arguments);
  }

  /** Calls a static method, or a constructor, which is named {@code <init>}. */
  @Nullable Object callStatic(String type, String method, @Nullable Object... arguments) {
    return invoke(type, method, /* isStatic= */ true, arguments);
  }

  private @Nullable Object invoke(
      String type, String method, boolean isStatic, @Nullable Object[] arguments) {
    String name = method.substring(0, method.indexOf('('));
    MethodHandles.Lookup lookup = MethodHandles.publicLookup();
    try {
      MethodType signature =
          MethodType.fromMethodDescriptorString(method.substring(name.length()), loader);
      MethodHandle handle =
          name.equals("<init>")
              ? lookup.findConstructor(type(type), signature)
              : isStatic
                  ? lookup.findStatic(type(type), name, signature)
                  : lookup.findVirtual(type(type), name, signature);
      return handle.invokeWithArguments(arguments);
    } catch (Throwable t) {
      throw new LinkageError(type + "." + name + ": " + t, t);
    }
  }
}
