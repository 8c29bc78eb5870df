package org.fuellock.testing;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A process whose output goes to files, so that it never blocks. Closing it kills it. */
public final class ChildProcess implements AutoCloseable {
  /** The launcher of this JVM's JDK. */
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private final Path out = Files.createTempFile("child", ".out");
  private final Path err = Files.createTempFile("child", ".err");
  private final Process process;

  public ChildProcess(List<String> command) throws IOException {
    process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
  }

  public Process process() {
    return process;
  }

  /** Returns its standard output so far. */
  public String out() throws IOException {
    return new String(Files.readAllBytes(out), StandardCharsets.UTF_8);
  }

  /** Returns its standard error so far. */
  public String err() throws IOException {
    return new String(Files.readAllBytes(err), StandardCharsets.UTF_8);
  }

  @Override
  public void close() throws IOException {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
    Files.delete(out);
    Files.delete(err);
  }
}
