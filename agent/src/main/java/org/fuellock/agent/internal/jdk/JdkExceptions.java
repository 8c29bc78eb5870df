package org.fuellock.agent.internal.jdk;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads an exception's cause and message without running the program's code. Some of the JDK's
 * exceptions keep these outside {@code Throwable}'s fields, so those are asked by their methods.
 */
public final class JdkExceptions {
  private static final int MAX_MESSAGE_LENGTH = 200;
  private static final int MAX_CAUSES = 16;

  private JdkExceptions() {}

  public static Throwable rootOf(Throwable thrown) {
    Throwable root = thrown;
    for (int i = 0; i < MAX_CAUSES && causeOf(root) != null; i++) {
      root = Objects.requireNonNullElse(causeOf(root), root);
    }
    return root;
  }

  /** Returns its class and message, and those of its root cause. */
  @SuppressWarnings("ReferenceEquality") // Equality would run the program's equals.
  public static String describe(Throwable thrown) {
    Throwable root = rootOf(thrown);
    return describeOne(thrown) + (root == thrown ? "" : ", caused by " + describeOne(root));
  }

  public static List<StackTraceElement> stackOf(Throwable thrown) {
    Object stack = JdkReflection.call(Throwable.class, thrown, "getOurStackTrace");
    return stack == null ? List.of() : List.of((StackTraceElement[]) stack);
  }

  /** The field refers to the exception itself until a cause is set. */
  @SuppressWarnings("ReferenceEquality")
  private static @Nullable Throwable causeOf(Throwable thrown) {
    Object cause =
        CodeOwner.isJdk(thrown.getClass()) ? thrown.getCause() : JdkReflection.get(thrown, "cause");
    return cause == thrown ? null : (Throwable) cause;
  }

  private static String describeOne(Throwable thrown) {
    Throwable cause = causeOf(thrown);
    // One that has a cause may ask that for its message, and the cause may be the program's.
    String message =
        cause == null && CodeOwner.isJdk(thrown.getClass())
            ? thrown.getMessage()
            : (String) JdkReflection.get(thrown, "detailMessage");
    String type = thrown.getClass().getName();
    if (message == null || (cause != null && message.startsWith(cause.getClass().getName()))) {
      return type;
    }
    String text = message.stripLeading();
    int line = text.indexOf('\n') < 0 ? text.length() : text.indexOf('\n');
    return type + ": " + text.substring(0, Math.min(line, MAX_MESSAGE_LENGTH)).strip();
  }
}
