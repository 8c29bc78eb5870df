package org.fuellock.agent.internal.jdk;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;

/** Prints to file descriptor 2. A hung thread may hold {@code System.err}, or a test replace it. */
public final class StandardError {
  private static final PrintStream ERR = new PrintStream(new FileOutputStream(FileDescriptor.err));

  private StandardError() {}

  public static void print(String text) {
    byte[] bytes = (text.stripTrailing() + "\n").getBytes(Charset.defaultCharset());
    ERR.write(bytes, 0, bytes.length);
  }
}
