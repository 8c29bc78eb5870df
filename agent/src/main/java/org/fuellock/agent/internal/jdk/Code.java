package org.fuellock.agent.internal.jdk;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whose code a frame or a class is. */
public enum Code {
  /** The JDK's, and the agent's own. */
  JDK,
  /** A build tool's, an IDE's or a coverage agent's. Its threads take no part in any test. */
  TOOL,
  /** A test framework's. Its threads run tests, and time them. */
  RUNNER,
  PROGRAM;

  /** The class that rewritten code calls. */
  public static final String HOOKS = "java.lang.Fuellock$Hooks";

  private static final int MAX_FRAMES = 8;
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

  public static Code of(StackTraceElement frame) {
    String module = frame.getModuleName();
    boolean jdk = module != null && (module.startsWith("java.") || module.startsWith("jdk."));
    return jdk || frame.getClassName().contains("$$Lambda") ? JDK : ofClass(frame.getClassName());
  }

  /** The class is not in a module of the JDK. */
  public static Code ofClass(String name) {
    if (name.startsWith("org.fuellock.agent.") || name.startsWith("jdk.internal.reflect.")) {
      return JDK;
    }
    for (String tool : TOOLS) {
      if (name.startsWith(tool)) {
        return TOOL;
      }
    }
    return name.startsWith("org.junit.") || name.startsWith("junit.") ? RUNNER : PROGRAM;
  }

  /** Returns the innermost frame that is not the JDK's. */
  public static @Nullable StackTraceElement caller(List<StackTraceElement> stack) {
    for (StackTraceElement frame : stack) {
      if (of(frame) != JDK) {
        return frame;
      }
    }
    return null;
  }

  /**
   * Returns on whose behalf the JDK was called. A runner's assertions act for the program, and a
   * method reference that they call leaves no frame of the program's.
   */
  public static Code actor(List<StackTraceElement> stack) {
    Code actor = JDK;
    for (StackTraceElement frame : stack) {
      Code code = of(frame);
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

  /**
   * Whether a frame's class name starts with {@code type}, and its method's with {@code method}.
   */
  public static boolean has(List<StackTraceElement> stack, String type, String method) {
    return stack.stream()
        .anyMatch(
            frame ->
                frame.getClassName().startsWith(type) && frame.getMethodName().startsWith(method));
  }

  /** Returns the innermost few of the program's frames, or else the innermost few. */
  public static List<StackTraceElement> ofProgram(List<StackTraceElement> stack) {
    List<StackTraceElement> frames = new ArrayList<>();
    for (StackTraceElement frame : stack) {
      if (frames.size() < MAX_FRAMES && isUsers(frame)) {
        frames.add(frame);
      }
    }
    return List.copyOf(
        frames.isEmpty() ? stack.subList(0, Math.min(MAX_FRAMES, stack.size())) : frames);
  }

  /** Like {@link #ofProgram}, after the frame of the library method that the program called. */
  public static List<StackTraceElement> fromCall(List<StackTraceElement> stack) {
    List<StackTraceElement> frames = new ArrayList<>(ofProgram(stack));
    int called = frames.isEmpty() ? -1 : stack.indexOf(frames.get(0)) - 1;
    if (called >= 0) {
      frames.add(0, stack.get(called));
    }
    return frames;
  }

  public static String site(StackTraceElement frame) {
    return site(
        frame.getClassName(), frame.getMethodName(), frame.getFileName(), frame.getLineNumber());
  }

  public static String site(String type, String method, @Nullable String file, int line) {
    return type
        + "."
        + method
        + "("
        + (file == null ? "Unknown Source" : file)
        + (line > 0 ? ":" + line : "")
        + ")";
  }

  /** Undoes {@link #site}. */
  public static StackTraceElement frame(String site) {
    int open = site.lastIndexOf('(');
    int dot = site.lastIndexOf('.', open);
    int colon = site.indexOf(':', open);
    int end = site.length() - 1;
    return new StackTraceElement(
        site.substring(0, dot),
        site.substring(dot + 1, open),
        site.substring(open + 1, colon < 0 ? end : colon),
        colon < 0 ? -1 : Integer.parseInt(site, colon + 1, end, 10));
  }

  /** Leaves out a hook that the thread is in, and all that the hook has called. */
  public static List<StackTraceElement> belowHooks(List<StackTraceElement> stack) {
    int first = 0;
    while (first < stack.size() && !stack.get(first).getClassName().equals(HOOKS)) {
      first++;
    }
    return first == stack.size() ? stack : stack.subList(first + 1, stack.size());
  }

  /** Like {@link #currentStack} below the hooks, at a cost that does not grow with its depth. */
  public static List<StackTraceElement> topOfStack() {
    return StackWalker.getInstance()
        .walk(
            stack ->
                stack
                    .dropWhile(
                        frame ->
                            frame.getClassName().startsWith("org.fuellock.agent.")
                                || frame.getClassName().equals(HOOKS))
                    .limit(2L * MAX_FRAMES)
                    .map(StackWalker.StackFrame::toStackTraceElement)
                    .toList());
  }

  public static List<StackTraceElement> currentStack() {
    return List.of(new Throwable().getStackTrace());
  }

  private static boolean isEngine(String type) {
    return type.contains(".engine.") || type.contains(".runners.") || type.contains(".launcher.");
  }

  private static boolean isUsers(StackTraceElement frame) {
    String type = frame.getClassName();
    return of(frame) == PROGRAM
        && !type.startsWith("org.fuellock.ghost.")
        && !type.startsWith("org.fuellock.locks.");
  }
}
