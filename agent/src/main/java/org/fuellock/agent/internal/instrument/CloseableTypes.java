package org.fuellock.agent.internal.instrument;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.ClassReader;

/**
 * Tells which types are {@link AutoCloseable}, from their class files, since a transformer must not
 * load a class. Answers are shared among loaders; a wrong one costs a hook too many or too few.
 */
final class CloseableTypes {
  /**
   * The types of the JDK under which libraries hand out what they pool. Its other types, such as
   * {@code Stream}, are returned too often to be followed.
   */
  private static final Set<String> POOLED =
      Set.of(
          "java/lang/AutoCloseable",
          "java/io/Closeable",
          "java/io/InputStream",
          "java/io/OutputStream",
          "java/sql/Connection");

  private static final Map<String, Boolean> KNOWN = new ConcurrentHashMap<>();

  private CloseableTypes() {}

  /** Takes an internal name (JVMS 4.2.1). */
  static boolean isResource(String type, ClassLoader loader) {
    return type.startsWith("java/") ? POOLED.contains(type) : isCloseable(type, loader, 0);
  }

  private static boolean isCloseable(String type, ClassLoader loader, int depth) {
    if (POOLED.contains(type) || type.equals("java/lang/Object") || depth > 32) {
      return POOLED.contains(type);
    }
    Boolean known = KNOWN.get(type);
    if (known == null) {
      known = false;
      for (String above : supertypes(type, loader)) {
        known = known || isCloseable(above, loader, depth + 1);
      }
      KNOWN.put(type, known);
    }
    return known;
  }

  private static List<String> supertypes(String type, ClassLoader loader) {
    List<String> above = new ArrayList<>();
    try (InputStream in = loader.getResourceAsStream(type + ".class")) {
      if (in != null) {
        ClassReader reader = new ClassReader(in);
        Collections.addAll(above, reader.getInterfaces());
        above.add(reader.getSuperName());
      }
    } catch (IOException | RuntimeException unreadable) {
      // Then it is not followed.
    }
    return above;
  }
}
