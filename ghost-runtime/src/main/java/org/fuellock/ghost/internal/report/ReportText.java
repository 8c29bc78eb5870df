package org.fuellock.ghost.internal.report;

import java.util.List;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.Escapes;
import org.fuellock.ghost.internal.Settings;
import org.fuellock.ghost.internal.report.Findings.OpenObligation;
import org.jspecify.annotations.Nullable;

/**
 * Builds the text of a report: a headline, paragraphs with stack frames, and a remedy. Its own
 * words are ASCII, to survive any console.
 */
public final class ReportText {
  private static final int MAX_NAMES = 3;
  private static final int MAX_OBLIGATIONS_LISTED = 20;

  private final StringBuilder text = new StringBuilder();

  @SuppressWarnings("deprecation") // threadId() needs Java 19.
  public static String nameOf(Thread thread) {
    return nameOf(thread.getName(), thread.getId());
  }

  public static String nameOf(String name, long id) {
    return name.isEmpty() ? "thread #" + id : "thread " + Escapes.quote(name);
  }

  /** Names a few in full, and of many only the first. */
  public static String listed(List<String> names) {
    return names.size() <= MAX_NAMES
        ? String.join(" and ", names)
        : names.get(0) + " and " + (names.size() - 1) + " more";
  }

  /** Returns "holds lock ..." or "owes signal ...". */
  static String has(OpenObligation obligation) {
    return (obligation.label().isLock() ? "holds " : "owes ")
        + obligation.label()
        + (obligation.count() > 1 ? " (hold count " + obligation.count() + ")" : "");
  }

  /** Starts with a line, which gets a capital. */
  public ReportText(String headline) {
    sentence(headline);
  }

  private ReportText sentence(String sentence) {
    return line(Character.toUpperCase(sentence.charAt(0)) + sentence.substring(1));
  }

  public ReportText paragraph(String sentence) {
    return line("").sentence(sentence);
  }

  /** Adds one line, whatever the names and messages in it contain. */
  public ReportText line(String line) {
    text.append(Escapes.line(line)).append('\n');
    return this;
  }

  ReportText at(Site site) {
    String unknown = "a place not recorded" + (Settings.SITES ? "" : " (fuellock.sites is off)");
    return site.frames().isEmpty() ? at(unknown) : at(site.frames());
  }

  /** Adds frames as a stack trace shows them, but without their modules and class loaders. */
  public ReportText at(List<StackTraceElement> frames) {
    for (StackTraceElement f : frames) {
      at(
          new StackTraceElement(
                  f.getClassName(), f.getMethodName(), f.getFileName(), f.getLineNumber())
              .toString());
    }
    return this;
  }

  public ReportText at(String site) {
    return line("      at " + site);
  }

  /** Adds what a thread holds or owes, and where it came by it. A step is its lock's business. */
  ReportText obligation(OpenObligation obligation) {
    if (!obligation.label().isStep()) {
      line("  " + has(obligation) + (obligation.label().isLock() ? ", taken" : ", made"))
          .at(obligation.site());
      obligation.reentries().forEach(site -> line("    and taken again").at(site));
    }
    return this;
  }

  ReportText obligations(List<OpenObligation> obligations) {
    obligations.stream().limit(MAX_OBLIGATIONS_LISTED).forEach(this::obligation);
    int more = obligations.size() - MAX_OBLIGATIONS_LISTED;
    return more > 0 ? line("  and " + more + " more") : this;
  }

  /** Ends a report. */
  public Report remedy(Kind kind, String remedy) {
    return remedy(kind, remedy, null);
  }

  Report remedy(Kind kind, String remedy, @Nullable Throwable cause) {
    line("");
    ("What to do: " + remedy).replaceAll("(.{1,99})(?: |$)", "$1\n").lines().forEach(this::line);
    return new Report(kind, toString(), cause);
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
