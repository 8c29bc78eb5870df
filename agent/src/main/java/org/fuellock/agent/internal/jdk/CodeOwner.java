package org.fuellock.agent.internal.jdk;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whose code a class or a stack frame is. Only the program's threads and waits can hang. */
public enum CodeOwner {
  /** The JDK's, and the agent's own. */
  JDK,
  /** A build tool's, an IDE's or a coverage agent's. Its threads take no part in any test. */
  TOOL,
  /** A test framework's. Its threads run tests, and time them. */
  RUNNER,
  PROGRAM;

  private static final String TESTNG = "org.testng.";

  private static final List<String> TOOLS =
      List.of(
          "org.apache.maven.surefire.",
          "org.gradle.",
          "worker.org.gradle.",
          "com.intellij.rt.",
          "com.intellij.junit",
          "org.eclipse.jdt.internal.junit",
          "org.jacoco.agent.");

  public static boolean isJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  /** Takes the name of a module, which is null for an unnamed one. */
  public static boolean isJdkModule(@Nullable String name) {
    return name != null && (name.startsWith("java.") || name.startsWith("jdk."));
  }

  /** Whether asking this loader for a class or a file runs only the JDK's code. */
  public static boolean isJdkLoader(@Nullable ClassLoader loader) {
    return loader == null || (isJdk(loader.getClass()) && isJdkLoader(loader.getParent()));
  }

  public static CodeOwner of(StackTraceElement frame) {
    boolean jdk = isJdkModule(frame.getModuleName());
    return jdk || frame.getClassName().contains("$$Lambda") ? JDK : ofClass(frame.getClassName());
  }

  /** The class is not in a module of the JDK. */
  public static CodeOwner ofClass(String name) {
    if (name.startsWith("org.fuellock.agent.") || name.startsWith("jdk.internal.")) {
      return JDK;
    }
    for (String tool : TOOLS) {
      if (name.startsWith(tool)) {
        return TOOL;
      }
    }
    return name.startsWith("org.junit.") || name.startsWith("junit.") || name.startsWith(TESTNG)
        ? RUNNER
        : PROGRAM;
  }

  /**
   * Returns on whose behalf the JDK was called. A runner's assertions act for the program, and a
   * method reference that they call leaves no frame of the program's.
   */
  public static CodeOwner actor(List<StackTraceElement> stack) {
    CodeOwner actor = JDK;
    for (StackTraceElement frame : stack) {
      CodeOwner code = of(frame);
      if (code == PROGRAM) {
        return PROGRAM;
      }
      actor = actor == JDK ? code : actor;
      if (code == TOOL || (code == RUNNER && isEngine(frame.getClassName()))) {
        return actor;
      }
    }
    return actor;
  }

  public static boolean hasProgram(List<StackTraceElement> stack) {
    return stack.stream().anyMatch(frame -> of(frame) == PROGRAM);
  }

  /** Whether a class of a test runner runs tests, as against one that tests call. */
  public static boolean isEngine(String type) {
    if (type.startsWith(TESTNG)) {
      return !type.contains("Assert");
    }
    return type.contains(".engine.") || type.contains(".runners.") || type.contains(".launcher.");
  }
}
