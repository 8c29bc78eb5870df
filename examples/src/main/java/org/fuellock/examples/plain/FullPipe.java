package org.fuellock.examples.plain;

import java.io.IOException;
import java.nio.file.Path;

/** A parent waits for its child to end before it reads. The child waits for room in the pipe. */
public final class FullPipe {

  /** The child, which prints more than a pipe holds. */
  public static final class Export {
    private Export() {}

    public static void main(String... args) {
      System.out.print("a row of the export\n".repeat(100_000));
    }
  }

  private FullPipe() {}

  public static void main(String... args) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");
    Process export = new ProcessBuilder(java, "-cp", classPath, Export.class.getName()).start();
    export.waitFor();
    export.getInputStream().transferTo(System.out);
  }
}
