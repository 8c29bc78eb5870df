package org.fuellock.ghost.internal;

import java.util.Locale;

/** Rewrites a user's text so that it cannot break a line, steer a terminal or hide other text. */
public final class Escapes {
  private Escapes() {}

  /** Escapes every character that does not print, line breaks included. */
  public static String line(String text) {
    return escape(text, "");
  }

  /** The same, for a text that is laid out with line breaks and tabs, such as a stack trace. */
  public static String lines(String text) {
    return escape(text.replace(System.lineSeparator(), "\n"), "\n\t");
  }

  /** Puts a name in quotes that it cannot close. */
  public static String quote(String name) {
    return '"' + line(name.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }

  private static String escape(String text, String kept) {
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      int c = text.codePointAt(i);
      if (prints(c) || kept.indexOf(c) >= 0) {
        escaped.appendCodePoint(c);
      } else {
        escaped.append(c == '\n' ? "\\n" : String.format(Locale.ROOT, "\\u%04x", c));
      }
    }
    return escaped.toString();
  }

  private static boolean prints(int c) {
    return switch (Character.getType(c)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR,
          Character.SURROGATE,
          Character.UNASSIGNED ->
          false;
      default -> true;
    };
  }
}
