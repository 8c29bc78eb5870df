package org.fuellock.agent.internal.start;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.ClassFileTransformer;
import java.net.URL;
import java.security.ProtectionDomain;
import java.util.Properties;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.look.CheckedCode;
import org.jspecify.annotations.Nullable;

/** Finds the program's own copies of the ghost runtime, and refuses one of another version. */
final class Runtimes implements ClassFileTransformer {
  private static final String VERSION = "META-INF/maven/org.fuellock/ghost-runtime/pom.properties";

  /** Only checked mode loads this. */
  private static final String STATE = "org/fuellock/ghost/internal/state/ThreadState";

  private final CheckedCode checkedCode;

  Runtimes(CheckedCode checkedCode) {
    this.checkedCode = checkedCode;
  }

  /**
   * Throws {@link IllegalArgumentException} if the loader has a version that is not the agent's.
   */
  static void requireSameVersion(ClassLoader loader) {
    URL found = loader.getResource("org/fuellock/ghost/Ghost.class");
    if (found != null) {
      String own = version(Runtimes.class.getClassLoader());
      String other = version(loader);
      // Classes that were unpacked or shaded have no version, and are judged by what they have.
      boolean same = other == null || other.equals(own);
      if (!same || loader.getResource(CheckedCode.EXPORT.replace('.', '/') + ".class") == null) {
        throw new IllegalArgumentException(
            "the agent is of version "
                + own
                + ", but the program has "
                + (same ? "an earlier build" : "version " + other)
                + " of org.fuellock:ghost-runtime ("
                + found
                + "). Use the same version of both.");
      }
    }
  }

  /**
   * Changes nothing. A copy in one of the program's own loaders shows only now, too late to stop.
   */
  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] bytes) {
    if (loader != null && loader != Runtimes.class.getClassLoader() && name != null) {
      try {
        if (name.equals("org/fuellock/ghost/Ghost")) {
          requireSameVersion(loader);
        } else if (name.equals(STATE)) {
          checkedCode.add(module);
        }
      } catch (RuntimeException e) {
        Part.CHECKED_MODE.fail(e);
        Part.announceFailures();
      }
    }
    return null;
  }

  private static @Nullable String version(@Nullable ClassLoader loader) {
    try (InputStream in = loader == null ? null : loader.getResourceAsStream(VERSION)) {
      Properties properties = new Properties();
      if (in != null) {
        properties.load(in);
      }
      return properties.getProperty("version");
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot read " + VERSION, e);
    }
  }
}
