package org.fuellock.agent.internal.instrument;

import java.io.File;
import java.io.IOException;
import java.util.Enumeration;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Recognises an executable archive that keeps the program in an inner folder, such as {@code
 * WEB-INF/classes}. The classes at its top are then only a launcher. They do the work of the JDK's
 * class loader, and enter several monitors for each file that they look up, so like the JDK's they
 * are not rewritten.
 */
final class NestedArchive {
  /** A launcher is small, and an archive of another kind may have very many entries. */
  private static final int MAX_ENTRIES = 2000;

  private NestedArchive() {}

  static boolean isAllOf(String classPath) {
    if (!new File(classPath).isFile()) {
      return false;
    }
    try (ZipFile archive = new ZipFile(classPath)) {
      Enumeration<? extends ZipEntry> entries = archive.entries();
      for (int i = 0; i < MAX_ENTRIES && entries.hasMoreElements(); i++) {
        String name = entries.nextElement().getName();
        if (name.startsWith("-INF/classes/", name.indexOf('/') - "-INF".length())) {
          return true;
        }
      }
      return false;
    } catch (IOException notAnArchive) {
      return false;
    }
  }
}
