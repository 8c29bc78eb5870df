package org.fuellock.agent.internal.jdk;

import static java.util.Objects.requireNonNull;

import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reaches private members of the JDK. One that this JDK lacks is a {@link LinkageError}. */
public final class JdkReflection {
  private static final ClassValue<Map<String, Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected Map<String, Field> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private static final Map<String, Method> JDK_METHODS = new ConcurrentHashMap<>();

  private static final Map<String, MethodHandle> NON_VIRTUAL = new ConcurrentHashMap<>();

  private JdkReflection() {}

  /** Opens a package to the agent's class loader alone. */
  public static void open(Instrumentation instrumentation, Module module, String packageName) {
    if (module.isNamed() && module.getPackages().contains(packageName)) {
      Map<String, Set<Module>> opens = Map.of(packageName, Set.of(JdkReflection.class.getModule()));
      instrumentation.redefineModule(module, Set.of(), Map.of(), opens, Set.of(), Map.of());
    }
  }

  /** Loads a class of the JDK, and leaves it to the program to initialise it. */
  public static Class<?> type(String name) {
    try {
      return Class.forName(name, false, ClassLoader.getPlatformClassLoader());
    } catch (ClassNotFoundException e) {
      throw new LinkageError("this JDK has no class " + name, e);
    }
  }

  /** Finds a field that the JDK declares in this class or above it. */
  public static Field field(Class<?> type, String name) {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      if (CodeOwner.isJdk(owner)) {
        for (Field field : owner.getDeclaredFields()) {
          if (field.getName().equals(name)) {
            field.setAccessible(true);
            return field;
          }
        }
      }
    }
    throw new LinkageError("this JDK has no field " + name + " in " + type.getName());
  }

  /** For a hook's path, where reflection is too slow. */
  static VarHandle handle(Class<?> owner, String name) {
    try {
      return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
          .unreflectVarHandle(field(owner, name));
    } catch (IllegalAccessException e) {
      throw new LinkageError(owner.getName() + "." + name, e);
    }
  }

  /** Returns a method with no parameters and an {@code int} result, as one of any object. */
  static MethodHandle counter(Class<?> owner, String name) {
    try {
      return MethodHandles.lookup()
          .unreflect(method(owner, name, 0))
          .asType(MethodType.methodType(int.class, Object.class));
    } catch (IllegalAccessException e) {
      throw new LinkageError(owner.getName() + "." + name, e);
    }
  }

  public static @Nullable Object get(Field field, Object target) {
    try {
      return field.get(target);
    } catch (IllegalAccessException e) {
      throw new LinkageError(field.toString(), e);
    }
  }

  public static @Nullable Object get(Object target, String name) {
    // The entry is kept with a class of the JDK, so that it holds on to no class of the program.
    Class<?> type = target.getClass();
    while (!CodeOwner.isJdk(type)) {
      type = type.getSuperclass();
    }
    Map<String, Field> fields = FIELDS.get(type);
    Field field = fields.get(name);
    if (field == null) {
      field = field(type, name);
      fields.put(name, field);
    }
    return get(field, target);
  }

  public static Object require(Object target, String name) {
    return requireNonNull(get(target, name), name);
  }

  public static long number(Object target, String name) {
    return ((Number) require(target, name)).longValue();
  }

  /** Calls the method of that name and number of parameters that {@code owner} declares. */
  public static @Nullable Object call(
      Class<?> owner, @Nullable Object target, String name, @Nullable Object... arguments) {
    try {
      String key = owner.getName() + "." + name;
      Method method = JDK_METHODS.get(key);
      if (method == null) {
        method = method(owner, name, arguments.length);
        if (CodeOwner.isJdk(owner)) {
          JDK_METHODS.put(key, method);
        }
      }
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(owner.getName() + "." + name + ": " + e.getCause(), e);
    }
  }

  /** Calls a method with no parameters as {@code owner} declares it, and never an override. */
  static @Nullable Object callNonVirtual(Class<?> owner, Object target, String name) {
    String key = owner.getName() + "." + name;
    try {
      MethodHandle handle = NON_VIRTUAL.get(key);
      if (handle == null) {
        handle =
            MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
                .unreflectSpecial(method(owner, name, 0), owner)
                .asType(MethodType.genericMethodType(1));
        NON_VIRTUAL.put(key, handle);
      }
      return (Object) handle.invokeExact(target);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable t) {
      throw new LinkageError(key, t);
    }
  }

  private static Method method(Class<?> owner, String name, int parameters) {
    for (Method method : owner.getDeclaredMethods()) {
      if (method.getName().equals(name) && method.getParameterCount() == parameters) {
        method.setAccessible(true);
        return method;
      }
    }
    throw new LinkageError("there is no method " + name + " in " + owner.getName());
  }
}
