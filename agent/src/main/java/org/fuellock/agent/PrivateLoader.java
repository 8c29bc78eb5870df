package org.fuellock.agent;

import java.io.IOException;
import java.io.InputStream;
import java.security.AllPermission;
import java.security.Permissions;
import java.security.ProtectionDomain;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import org.jspecify.annotations.Nullable;

/**
 * Loads the agent from its jar, and nothing from the program. The JVM appends that jar to the class
 * path (see {@link java.lang.instrument}), so the agent's copy of the ghost runtime lies in a
 * folder where the program cannot find it.
 */
final class PrivateLoader extends ClassLoader {
  private static final String RUNTIME = "META-INF/runtime/";

  static {
    registerAsParallelCapable();
  }

  private final JarFile jar;

  /** Has every permission, as code that can rewrite the JDK in effect does. */
  private final ProtectionDomain domain;

  PrivateLoader(JarFile jar) {
    super("fuellock", getPlatformClassLoader());
    this.jar = jar;
    Permissions all = new Permissions();
    all.add(new AllPermission());
    this.domain = new ProtectionDomain(null, all);
  }

  /** The parent would find the program's copy of the runtime, if that is on the module path. */
  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!name.startsWith("org.fuellock.")) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : findClass(name);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    try (InputStream in = getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] bytes = in.readAllBytes();
      return defineClass(name, bytes, 0, bytes.length, domain);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    ZipEntry entry = jar.getEntry(name);
    if (entry == null) {
      entry = jar.getEntry(RUNTIME + name);
    }
    try {
      return entry == null ? null : jar.getInputStream(entry);
    } catch (IOException e) {
      return null;
    }
  }
}
