package org.fuellock.programs;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Has the JVM verify every class in the given jars, folders and {@code jrt:/} modules, and runs
 * none. It prints each class that the verifier refuses, and how many it accepted.
 */
public final class Linker extends ClassLoader {
  private final Map<String, byte[]> files = new TreeMap<>();

  private Linker() {
    super(getPlatformClassLoader());
  }

  public static void main(String[] args) throws IOException {
    Linker linker = new Linker();
    for (String source : args) {
      linker.read(
          source.startsWith("jrt:")
              ? Path.of(URI.create(source))
              : source.endsWith(".jar")
                  ? FileSystems.newFileSystem(Path.of(source)).getPath("/")
                  : Path.of(source));
    }
    long verified = linker.files.keySet().stream().filter(linker::links).count();
    System.out.println("verified " + verified + " of " + linker.files.size() + " classes");
  }

  private void read(Path root) throws IOException {
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.toList()) {
        String name = root.relativize(path).toString();
        if (name.endsWith(".class") && !name.startsWith("META-INF") && !name.contains("-info.")) {
          files.put(name, Files.readAllBytes(path));
        }
      }
    }
  }

  /** HotSpot links a class, and so verifies it, before it lists the constructors. */
  private boolean links(String file) {
    try {
      loadClass(file.replaceFirst("\\.class$", "").replace('/', '.')).getDeclaredConstructors();
      return true;
    } catch (VerifyError | ClassFormatError e) {
      System.out.println(file + ": " + e);
      return false;
    } catch (ClassNotFoundException | LinkageError needsAnotherLibrary) {
      return false;
    }
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    byte[] bytes = files.get(name.replace('.', '/') + ".class");
    if (bytes == null) {
      return super.loadClass(name, resolve);
    }
    Class<?> loaded = findLoadedClass(name);
    return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
  }

  @Override
  public InputStream getResourceAsStream(String name) {
    return files.containsKey(name) ? new ByteArrayInputStream(files.get(name)) : null;
  }
}
