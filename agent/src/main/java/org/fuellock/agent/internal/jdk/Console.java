package org.fuellock.agent.internal.jdk;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.Charset;

/** Standard error. Not {@code System.err}, which a hung thread may hold or a test have replaced. */
public final class Console {
  private static final PrintStream ERR = new PrintStream(new FileOutputStream(FileDescriptor.err));

  private Console() {}

  public static void print(String text) {
    byte[] bytes = (text.stripTrailing() + "\n").getBytes(Charset.defaultCharset());
    ERR.write(bytes, 0, bytes.length);
  }
}
