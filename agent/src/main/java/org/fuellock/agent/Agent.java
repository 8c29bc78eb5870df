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
   * @param options system properties without their prefix, such as {@code hang=report,stall=20s}
   */
  public static void premain(@Nullable String options, Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException, URISyntaxException {
    if (!started) {
      started = true;
      try {
        File jar =
            new File(Agent.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        new PrivateLoader(new JarFile(jar))
            .loadClass("org.fuellock.agent.internal.startup.Startup")
            .getMethod("start", String.class, Instrumentation.class)
            .invoke(null, options, instrumentation);
      } catch (SecurityException e) {
        System.err.println(
            "fuellock: the agent is off, because the security policy does not grant its jar"
                + " java.security.AllPermission.");
      }
    }
  }
}
