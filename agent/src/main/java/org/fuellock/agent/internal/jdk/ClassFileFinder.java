package org.fuellock.agent.internal.jdk;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Reads a class's file from where it was loaded. It goes to the file system itself, because a class
 * loader may be the program's code, and may be hung.
 */
public final class ClassFileFinder {
  /** By name, the classes that the launcher compiled from a source file (JEP 330). */
  private static final Map<String, byte[]> IN_MEMORY = new ConcurrentHashMap<>();

  private ClassFileFinder() {}

  /** Keeps the bytes of a class that is being loaded, if it has no file. */
  public static void note(String name, @Nullable ProtectionDomain domain, byte[] bytes) {
    URL location = locationOf(domain);
    if (location != null && location.getPath().endsWith(".java")) {
      IN_MEMORY.put(name, bytes);
    }
  }

  static @Nullable URL locationOf(@Nullable ProtectionDomain domain) {
    CodeSource source = domain == null ? null : domain.getCodeSource();
    return source == null ? null : source.getLocation();
  }

  /** Returns null for a class that was generated, or that lies in a jar inside another. */
  static byte @Nullable [] read(Class<?> type) {
    URL location = locationOf(type.getProtectionDomain());
    byte[] kept = IN_MEMORY.get(type.getName());
    if (kept != null || location == null) {
      return kept;
    }
    // The path of a folder in an archive reads file:/app.jar!/classes!/ or the like.
    String path = location.getPath();
    path = path.substring(Math.max(0, path.indexOf('/')));
    int inner = path.indexOf('!');
    String folder = inner < 0 ? "" : path.substring(inner).replaceAll("^[!/]+|[!/]+$", "");
    String entry = (folder.isEmpty() ? "" : folder + "/") + type.getName().replace('.', '/');
    try {
      File file = new File(new URI("file:" + (inner < 0 ? path : path.substring(0, inner))));
      return read(file, entry + ".class");
    } catch (IOException | URISyntaxException | IllegalArgumentException e) {
      return null;
    }
  }

  private static byte @Nullable [] read(File folderOrJar, String name) throws IOException {
    if (folderOrJar.isDirectory()) {
      try (InputStream in = new FileInputStream(new File(folderOrJar, name))) {
        return in.readAllBytes();
      }
    }
    try (ZipFile jar = new ZipFile(folderOrJar)) {
      ZipEntry entry = jar.getEntry(name);
      return entry == null ? null : jar.getInputStream(entry).readAllBytes();
    }
  }
}
