package org.fuellock.ghost.internal.report;

import java.util.List;
import org.fuellock.ghost.internal.report.Sightings.Held;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.fuellock.ghost.internal.report.Sightings.Seen;
import org.fuellock.ghost.internal.report.Sightings.Use;
import org.jspecify.annotations.Nullable;

/** The paragraphs between the first line of a report on sightings and its remedy. */
final class Scene {
  static final String AT = "      at ";

  private Scene() {}

  static Text threads(Text text, List<Seen> threads) {
    for (Seen thread : threads) {
      text.paragraph(
          thread.name() + (thread.alike() > 0 ? ", and " + thread.alike() + " more like it" : ""));
      if (thread.taskSite() != null) {
        site(text, "runs a task, submitted", thread.taskSite());
      } else {
        site(text, "was started", thread.startSite());
      }
      thread.holds().forEach(hold -> hold(text, "holds ", hold));
      stack(text.line("  " + Phrases.waits(thread.awaited())), thread.stack());
    }
    return text;
  }

  static Text loss(Text text, Loss loss) {
    text.paragraph(Phrases.lost(loss));
    boolean isThread = Phrases.lost(loss).equals(loss.thread());
    site(text, isThread ? "was started" : "was submitted", loss.site());
    loss.holds().forEach(hold -> hold(text, "still holds ", hold));
    String fate =
        switch (loss.ending()) {
          case TASK_DROPPED -> "was dropped when " + loss.thread() + " called shutdownNow()";
          case TASK_REJECTED ->
              "was rejected when " + loss.thread() + " submitted to a full or closed pool";
          default -> Phrases.fate(loss);
        };
    return stack(text.line("  " + fate), loss.stack());
  }

  static Text uses(Text text, List<Use> uses) {
    if (!uses.isEmpty()) {
      text.paragraph("Before that");
    }
    for (Use use : uses) {
      String times = use.count() == 1 ? "" : " " + use.count() + " times";
      String permits = Phrases.count(use.count(), "permit") + (use.count() == 1 ? " was" : " were");
      String what =
          switch (use.act()) {
            case TOOK -> permits + " taken";
            case RELEASED -> permits + " released";
            case COUNTED_DOWN -> "it was counted down" + times;
            case WOKE_ONE -> "one waiter, if there was one, was woken" + times;
            case WOKE_ALL -> "all who were waiting, if any, were woken" + times;
          };
      text.line("  " + what + (use.count() == 1 ? ", by " : ", last by ") + use.thread());
      if (use.site() != null) {
        text.line(AT + use.site());
      }
    }
    return text;
  }

  private static void hold(Text text, String verb, Held hold) {
    text.line("  " + verb + hold.lock() + (hold.sites().isEmpty() ? "" : ", taken"));
    for (int i = 0; i < hold.sites().size(); i++) {
      (i == 0 ? text : text.line("    and taken again")).line(AT + hold.sites().get(i));
    }
  }

  private static void site(Text text, String what, @Nullable String site) {
    if (site != null) {
      text.line("  " + what).line(AT + site);
    }
  }

  static Text stack(Text text, List<StackTraceElement> stack) {
    stack.forEach(frame -> text.line(AT + Phrases.frame(frame)));
    return text;
  }
}
