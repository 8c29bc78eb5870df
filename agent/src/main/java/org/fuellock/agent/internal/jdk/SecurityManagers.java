package org.fuellock.agent.internal.jdk;

import java.security.AccessController;
import java.security.AllPermission;
import java.security.PrivilegedAction;
import org.jspecify.annotations.Nullable;

/**
 * Lets the agent work beside a security manager, which a program may install before JDK 24 (JEP
 * 486). The agent's classes have every permission, so one that goes by the policy allows them all.
 */
@SuppressWarnings("removal")
public final class SecurityManagers {
  private static final int MAX_CAUSES = 8;

  private SecurityManagers() {}

  public static boolean isInstalled() {
    return System.getSecurityManager() != null;
  }

  /** Runs the agent's code with its own permissions, whoever has called it. */
  public static void runPrivileged(PrivilegedAction<@Nullable Void> action) {
    AccessController.doPrivileged(action);
  }

  /**
   * Throws {@link SecurityException} if a manager overrules the policy. It is asked before the work
   * begins, because a class initialiser or a lambda's call site that is refused once fails for good
   * (JVMS 5.4.3, 5.5).
   */
  public static void requireAllPermissions() {
    SecurityManager manager = System.getSecurityManager();
    if (manager != null) {
      manager.checkPermission(new AllPermission());
    }
  }

  /** Whether a manager's refusal is behind this. */
  public static boolean isRefusal(Throwable thrown) {
    Throwable cause = thrown;
    for (int i = 0; i < MAX_CAUSES && cause != null; i++, cause = cause.getCause()) {
      if (cause instanceof SecurityException) {
        return true;
      }
    }
    return false;
  }
}
