package org.fuellock.simulator.rewrite;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;

/**
 * Defines rewritten copies of the lock classes on the class path, and of the JDK's. Each loader has
 * copies of its own, and so its own static state.
 */
public final class ModelLoader extends ClassLoader {
  private static final Pattern REWRITTEN =
      Pattern.compile(
          "(org/fuellock/locks/|org/fuellock/simulator/locks/|org/jctools/|"
              + ClassFiles.JDK_COPIES
              + ").*");

  private static final Map<String, byte[]> BYTES = new ConcurrentHashMap<>();

  public ModelLoader() {
    super(ModelLoader.class.getClassLoader());
  }

  static boolean rewrites(String internalName) {
    return REWRITTEN.matcher(internalName).matches();
  }

  /** Returns a new instance of the rewritten copy of a class. Only a simulation may call this. */
  public <T> T instantiate(Class<? extends T> original, Class<T> type) {
    try {
      return loadClass(original.getName()).asSubclass(type).getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot make a rewritten " + original.getName(), e);
    }
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    String internalName = name.replace('.', '/');
    if (!rewrites(internalName)) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      try {
        byte[] bytes = BYTES.computeIfAbsent(internalName, ModelLoader::rewrite);
        return defineClass(name, bytes, 0, bytes.length);
      } catch (TypeNotPresentException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }

  private static byte[] rewrite(String internalName) {
    ClassNode type = ClassFiles.read(internalName);
    type.methods.forEach(method -> new MethodRewriter(type, method).rewrite());
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.accept(writer);
    return writer.toByteArray();
  }
}
