package org.fuellock.agent;

import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.net.URISyntaxException;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/** Makes a hang in unchanged code explain itself: {@code java -javaagent:agent-VERSION.jar ...}. */
public final class Agent {
  private static boolean started;

  private Agent() {}

  /**
   * Called by the JVM before {@code main}. Naming the agent twice starts it once.
   *
   * @param options must be absent: the agent is set up by system properties
   */
  public static void premain(@Nullable String options, Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException, URISyntaxException {
    if (!started) {
      started = true;
      File jar = new File(Agent.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      new PrivateLoader(new JarFile(jar))
          .loadClass("org.fuellock.agent.internal.startup.Startup")
          .getMethod("start", String.class, Instrumentation.class)
          .invoke(null, options, instrumentation);
    }
  }
}
