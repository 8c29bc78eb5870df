package org.fuellock.agent.internal.jdk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import org.fuellock.ghost.internal.Escapes;
import org.fuellock.ghost.internal.report.Printer;
import org.jspecify.annotations.Nullable;

/**
 * Prints the agent's messages to file descriptor 2, and to {@code fuellock.log}. A hung thread may
 * hold {@code System.err}, or a test replace it. Each message is one unbuffered write, so it needs
 * no lock and survives a halt.
 */
public final class StandardError {
  private static final FileOutputStream ERR = new FileOutputStream(FileDescriptor.err);
  private static final Charset ENCODING = encoding();

  private static volatile @Nullable FileOutputStream log;

  private StandardError() {}

  /** Prints a message of one or more lines, after the word with which every message begins. */
  public static void print(String text) {
    String message = Printer.PREFIX + Escapes.lines(text).stripTrailing() + "\n";
    log(message); // First, since standard error may be a full pipe.
    write(ERR, message.getBytes(ENCODING));
  }

  /** Adds text to the log file alone, if there is one. */
  public static void log(String text) {
    FileOutputStream file = log;
    if (file != null) {
      write(file, text.getBytes(UTF_8));
    }
  }

  /** Appends to this file from now on, so that the JVMs of one build can share it. */
  public static void logTo(String path) throws IOException {
    File file = new File(path).getAbsoluteFile();
    File folder = file.getParentFile();
    if (folder != null) {
      folder.mkdirs();
    }
    log = new FileOutputStream(file, /* append= */ true);
  }

  private static void write(FileOutputStream stream, byte[] bytes) {
    try {
      stream.write(bytes);
    } catch (IOException e) {
      // A closed stream or a full disk must not keep a hung test from failing.
    }
  }

  /** Before JDK 19, only {@code sun.stderr.encoding} is set, and only for a terminal. */
  private static Charset encoding() {
    String name = System.getProperty("stderr.encoding", System.getProperty("sun.stderr.encoding"));
    try {
      return name == null ? Charset.defaultCharset() : Charset.forName(name);
    } catch (IllegalArgumentException e) {
      return Charset.defaultCharset();
    }
  }
}
