package org.fuellock.agent.internal.startup;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.ClassFileTransformer;
import java.net.URL;
import java.security.ProtectionDomain;
import java.util.Properties;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.snapshot.CheckedWaitReader;
import org.jspecify.annotations.Nullable;

/** Notices the program's copies of the ghost runtime, and refuses one of another version. */
final class GhostRuntimeFinder implements ClassFileTransformer {
  private static final String VERSION = "META-INF/maven/org.fuellock/ghost-runtime/pom.properties";

  /** Only checked mode loads this. */
  private static final String STATE = "org/fuellock/ghost/internal/state/ThreadState";

  private final CheckedWaitReader checkedWaits;

  GhostRuntimeFinder(CheckedWaitReader checkedWaits) {
    this.checkedWaits = checkedWaits;
  }

  /**
   * Throws {@link IllegalArgumentException} if the loader has a version that is not the agent's.
   */
  static void requireSameVersion(ClassLoader loader) {
    URL found = loader.getResource("org/fuellock/ghost/Ghost.class");
    if (found != null) {
      String own = version(GhostRuntimeFinder.class.getClassLoader());
      String other = version(loader);
      // Classes that were unpacked or shaded have no version, and are judged by what they have.
      boolean same = other == null || other.equals(own);
      if (!same
          || loader.getResource(CheckedWaitReader.EXPORT.replace('.', '/') + ".class") == null) {
        String has =
            (same ? "an earlier build" : "version " + other) + " of org.fuellock:ghost-runtime";
        throw new IllegalArgumentException(
            ("the agent is of version " + own + ", but the program has " + has)
                + (" (" + found + "). Use the same version of both."));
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
    boolean isNew = redefined == null && name != null;
    if (isNew && loader != null && loader != GhostRuntimeFinder.class.getClassLoader()) {
      try {
        if ("org/fuellock/ghost/Ghost".equals(name)) {
          requireSameVersion(loader);
        } else if (STATE.equals(name)) {
          checkedWaits.add(module);
        }
      } catch (RuntimeException e) {
        Feature.CHECKED_MODE.fail(e);
        Feature.announceFailures(StandardError::print);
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
