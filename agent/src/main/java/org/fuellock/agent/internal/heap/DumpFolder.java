package org.fuellock.agent.internal.heap;

import static java.nio.file.attribute.PosixFilePermissions.asFileAttribute;
import static java.nio.file.attribute.PosixFilePermissions.fromString;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The temporary folder of one dump, which holds the program's secrets. Only its owner can enter it.
 * Each file loses its name as soon as it is open, so from then on not even a crash leaves it
 * behind. While the JVM writes the dump the file does have a name, and if the program ends the JVM
 * just then, {@link #jvmEnds} removes it.
 */
public final class DumpFolder implements Closeable {
  private static final int MAX_ATTEMPTS = 8;

  /** Guards the next two. Its holder only makes or removes a folder. */
  private static final Object LOCK = new Object();

  private static @Nullable File latest;
  private static boolean isJvmEnding;

  private final File folder;
  private final List<RandomAccessFile> files = new ArrayList<>();

  DumpFolder(Path parent) throws IOException {
    this.folder = create(parent);
  }

  /** {@code Files.createTempDirectory} would start the program's security providers. */
  private static File create(Path parent) throws IOException {
    Path path = parent.resolve("fuellock-" + Long.toHexString(System.nanoTime()));
    boolean isPosix = path.getFileSystem().supportedFileAttributeViews().contains("posix");
    File folder = path.toAbsolutePath().toFile();
    synchronized (LOCK) {
      if (isJvmEnding) {
        throw new IOException("the JVM is ending");
      }
      // Either fails if anything has this name. Windows has a temporary folder for each user.
      if (isPosix) {
        Files.createDirectory(path, asFileAttribute(fromString("rwx------")));
      } else {
        Files.createDirectory(path);
      }
      latest = folder;
    }
    return folder;
  }

  /** Removes the folder that is in use, and lets no other be made. Any thread may call this. */
  public static void jvmEnds() {
    synchronized (LOCK) {
      isJvmEnding = true;
      if (latest != null) {
        remove(latest);
      }
    }
  }

  /** Whether a failure to dump is only due to that. */
  public static boolean isJvmEnding() {
    synchronized (LOCK) {
      return isJvmEnding;
    }
  }

  long usableBytes() {
    return folder.getUsableSpace();
  }

  File file(String name) {
    return new File(folder, name);
  }

  /** Opens a file of this folder, new or not, until the folder is closed. */
  RandomAccessFile open(File file) throws IOException {
    RandomAccessFile open = new RandomAccessFile(file, "rw");
    files.add(open);
    file.delete(); // Windows refuses while it is open, and then close() does it.
    return open;
  }

  /** Returns an array of zeros, which must not be used once the folder is closed. */
  OffHeapLongs allocate(long length) throws IOException {
    return new OffHeapLongs(open(file("table-" + files.size())), length);
  }

  /** A mapping lasts until it is collected, so each file is emptied to give its blocks back. */
  @Override
  public void close() {
    for (RandomAccessFile file : files) {
      try (file) {
        file.setLength(0);
      } catch (IOException e) {
        // An interrupt has closed it, or the system does not truncate what is mapped.
      }
    }
    synchronized (LOCK) {
      remove(folder);
      latest = null;
    }
  }

  /** The JVM may add a file meanwhile, but none once the folder is gone. */
  private static void remove(File folder) {
    for (int i = 0; i < MAX_ATTEMPTS && !folder.delete(); i++) {
      File[] files = folder.listFiles();
      for (File file : files == null ? new File[0] : files) {
        file.delete();
      }
    }
  }
}
