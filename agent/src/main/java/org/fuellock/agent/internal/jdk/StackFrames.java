package org.fuellock.agent.internal.jdk;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Filters stack traces for reports. A <b>site</b> is one frame, as a stack trace prints it. */
public final class StackFrames {
  /** The generated class that instrumented code calls. */
  public static final String HOOKS = "java.lang.Fuellock$Hooks";

  private static final int MAX_FRAMES = 8;

  private StackFrames() {}

  /** Returns the innermost frame that is not the JDK's. */
  public static @Nullable StackTraceElement caller(List<StackTraceElement> stack) {
    for (StackTraceElement frame : stack) {
      if (CodeOwner.of(frame) != CodeOwner.JDK) {
        return frame;
      }
    }
    return null;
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
    String source = (file == null ? "Unknown Source" : file) + (line > 0 ? ":" + line : "");
    return type + "." + method + "(" + source + ")";
  }

  /** Copies a frame of another thread's stack, which on JDK 17 refers to its class and loader. */
  static StackTraceElement withoutClass(StackTraceElement frame) {
    return new StackTraceElement(
        null,
        frame.getModuleName(),
        null,
        frame.getClassName(),
        frame.getMethodName(),
        frame.getFileName(),
        frame.getLineNumber());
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
    int hook = stack.size() - 1;
    while (hook >= 0 && !stack.get(hook).getClassName().equals(HOOKS)) {
      hook--;
    }
    return hook < 0 ? stack : stack.subList(hook + 1, stack.size());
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

  private static boolean isUsers(StackTraceElement frame) {
    String type = frame.getClassName();
    return CodeOwner.of(frame) == CodeOwner.PROGRAM
        && !type.startsWith("org.fuellock.ghost.")
        && !type.startsWith("org.fuellock.locks.");
  }
}
