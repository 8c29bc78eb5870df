package org.fuellock.ghost.internal.report;

import java.util.List;
import java.util.Locale;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.Settings;
import org.fuellock.ghost.internal.report.Findings.Debt;
import org.jspecify.annotations.Nullable;

/** The wording that reports and dumps share. Their own words are ASCII, to survive any console. */
public final class Text {
  private static final int MAX_NAMES = 3;
  private static final int MAX_DEBTS_LISTED = 20;

  private final StringBuilder text = new StringBuilder();

  /** Quotes a name so that it cannot break a line, steer a terminal or pass for other text. */
  static String quote(String name) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < name.length(); i = name.offsetByCodePoints(i, 1)) {
      quoted.append(escape(name.codePointAt(i)));
    }
    return quoted.append('"').toString();
  }

  private static String escape(int c) {
    return switch (Character.getType(c)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR,
          Character.SURROGATE,
          Character.UNASSIGNED ->
          c == '\n' ? "\\n" : String.format(Locale.ROOT, "\\u%04x", c);
      default -> (c == '"' || c == '\\' ? "\\" : "") + Character.toString(c);
    };
  }

  @SuppressWarnings("deprecation") // threadId() needs Java 19.
  public static String nameOf(Thread thread) {
    return nameOf(thread.getName(), thread.getId());
  }

  public static String nameOf(String name, long id) {
    return name.isEmpty() ? "thread #" + id : "thread " + quote(name);
  }

  /** Names a few in full, and of many only the first. */
  public static String listed(List<String> names) {
    return names.size() <= MAX_NAMES
        ? String.join(" and ", names)
        : names.get(0) + " and " + (names.size() - 1) + " more";
  }

  /** Returns "holds lock ..." or "owes signal ...". */
  static String has(Debt debt) {
    return (debt.label().isLock() ? "holds " : "owes ")
        + debt.label()
        + (debt.count() > 1 ? " (hold count " + debt.count() + ")" : "");
  }

  /** Starts with a line, which gets a capital. */
  Text(String headline) {
    sentence(headline);
  }

  private Text sentence(String sentence) {
    return line(Character.toUpperCase(sentence.charAt(0)) + sentence.substring(1));
  }

  Text paragraph(String sentence) {
    return line("").sentence(sentence);
  }

  Text line(String line) {
    text.append(line).append('\n');
    return this;
  }

  Text at(Site site) {
    List<StackTraceElement> frames = site.frames();
    if (frames.isEmpty()) {
      return line(
          "      at a place not recorded" + (Settings.SITES ? "" : " (fuellock.sites is off)"));
    }
    for (StackTraceElement f : frames) {
      String type = f.getClassName();
      line(
          "      at "
              + new StackTraceElement(type, f.getMethodName(), f.getFileName(), f.getLineNumber()));
    }
    return this;
  }

  /** Adds what a thread holds or owes, and where it came by it. A step is its lock's business. */
  Text debt(Debt debt) {
    if (!debt.label().isStep()) {
      line("  " + has(debt) + (debt.label().isLock() ? ", taken" : ", made")).at(debt.site());
      debt.reentries().forEach(site -> line("    and taken again").at(site));
    }
    return this;
  }

  Text debts(List<Debt> debts) {
    debts.stream().limit(MAX_DEBTS_LISTED).forEach(this::debt);
    int more = debts.size() - MAX_DEBTS_LISTED;
    return more > 0 ? line("  and " + more + " more") : this;
  }

  /** Ends a report. */
  Report remedy(Kind kind, String remedy) {
    return remedy(kind, remedy, null);
  }

  Report remedy(Kind kind, String remedy, @Nullable Throwable cause) {
    paragraph(("What to do: " + remedy).replaceAll("(.{1,99})(?: |$)", "$1\n").strip());
    return new Report(kind, toString(), cause);
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
