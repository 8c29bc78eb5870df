package org.fuellock.locks.internal.cpu;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads the small text files of sysfs and procfs, whatever the thread's interrupt flag. */
final class KernelFiles {
  private KernelFiles() {}

  /** Returns at most the first {@code maxBytes} of a file, one character for each byte. */
  static String head(Path file, int maxBytes) throws IOException {
    // Not a channel where it can be helped: an interrupt closes one and fails the read.
    try (InputStream in =
        file.getFileSystem().equals(FileSystems.getDefault())
            ? new FileInputStream(file.toFile())
            : Files.newInputStream(file)) {
      return new String(in.readNBytes(maxBytes), ISO_8859_1);
    }
  }
}
