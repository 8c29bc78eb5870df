package org.fuellock.ghost.internal.report;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Findings.Blocked;
import org.fuellock.ghost.internal.report.Findings.Debt;
import org.fuellock.ghost.internal.report.Findings.Edge;
import org.fuellock.ghost.internal.report.Findings.Label;

/** The reports about cycles: those that have formed, and those that could. */
public final class OrderReports {
  /** A cycle can be as long as a list; beyond these, a report says how much it leaves out. */
  private static final int MAX_EDGES_WITH_STACKS = 16;

  private static final int MAX_NAMES = 1000;

  private OrderReports() {}

  /** Each of the threads waits for the next, and the last for the first. */
  public static Report deadlock(List<Blocked> waits) {
    String chain = waits.stream().map(OrderReports::describe).collect(joining(", which "));
    String headline = waits.size() == 1 ? "joins itself" : chain;
    Text text = new Text("Deadlock: " + waits.get(0).waiter() + " " + headline + ".");
    Debt blocking = waits.get(waits.size() - 1).awaited();
    for (Blocked wait : waits) {
      text.paragraph(wait.waiter()).debts(blocking == null ? List.of() : List.of(blocking));
      text.line("  " + describe(wait)).at(wait.site());
      blocking = wait.awaited();
    }
    return text.remedy(Kind.DEADLOCK, howToUntie(waits));
  }

  private static String howToUntie(List<Blocked> waits) {
    List<Label> awaited =
        waits.stream().map(Blocked::awaited).filter(Objects::nonNull).map(Debt::label).toList();
    boolean signals = awaited.stream().anyMatch(Label::isSignal);
    boolean locks = !awaited.stream().allMatch(Label::isSignal);
    if (waits.size() == 1) {
      return "a thread cannot wait for its own end. Leave the join to another thread, or skip it"
          + " when the target is Ghost.current().";
    } else if (awaited.isEmpty()) {
      return "let joins go one way: a thread must not join one that is waiting for it to end, as"
          + " the caller of a run or a task is.";
    } else if (!signals && awaited.size() == waits.size()) {
      return "take these locks in the same order everywhere, or take the later one with a timed"
          + " tryLock and back off when it fails.";
    }
    String undo =
        !signals
            ? "release the locks"
            : locks ? "release the locks and set the signals" : "set or hand on the signals";
    return "before waiting for another thread, " + undo + " that it needs in order to get there.";
  }

  static String describe(Blocked wait) {
    if (wait.awaited() == null) {
      return (wait.joins() ? "joins " : "waits for the end of ") + wait.debtor();
    }
    Label label = wait.awaited().label();
    return "waits for " + label + (label.isLock() ? ", held by " : ", owed by ") + wait.debtor();
  }

  public static Report inversion(Edge edge, List<Edge> opposite) {
    String has = (edge.had().isLock() ? "holds " : "owes ") + name(edge.had());
    String attempt = edge.thread() + " asks for " + name(edge.wanted()) + " while it " + has;
    if (opposite.isEmpty()) {
      Text text = new Text("Wrong order: " + attempt + ", whose level is not higher.");
      String remedy =
          "go from higher levels to strictly lower ones: change the order, or the levels.";
      return add(text, "Now, ", edge).remedy(Kind.LEVEL_ORDER, remedy);
    }
    Text text =
        new Text("Possible deadlock: " + attempt + ", but the opposite order was seen before.");
    add(text, "Now, ", edge);
    opposite.stream().limit(MAX_EDGES_WITH_STACKS).forEach(seen -> add(text, "Earlier, ", seen));
    if (opposite.size() > MAX_EDGES_WITH_STACKS) {
      text.paragraph("And so on, for " + (opposite.size() - MAX_EDGES_WITH_STACKS) + " more.");
    }
    return text.paragraph("The cycle: " + cycle(edge, opposite))
        .remedy(Kind.LEVEL_ORDER, howToOrder(edge, opposite));
  }

  private static String howToOrder(Edge edge, List<Edge> opposite) {
    List<Label> gates = null;
    boolean signals = edge.had().isSignal() || edge.wanted().isSignal();
    boolean outside = edge.had().isOutside() || edge.wanted().isOutside();
    for (Edge other : opposite) {
      outside |= other.had().isOutside();
      signals |= other.had().isSignal() || other.wanted().isSignal();
      if (other.gates() != null) {
        gates =
            gates == null ? other.gates() : gates.stream().filter(other.gates()::contains).toList();
      }
    }
    String cure =
        signals
            ? "Do not wait for a signal while holding or owing what its owner needs first: release"
                + " that before the wait, or have the owner set the signal before it asks."
            : outside
                ? "Keep to one order everywhere, or release the first lock before calling the code"
                    + " that takes the second."
                : "Keep to one order everywhere, or take the later lock with a timed tryLock and back"
                    + " off when it fails.";
    String silence =
        outside
            ? "name one of these classes, or its package, in -Dfuellock.order.ignore."
            : "run with -Dfuellock.order=warn.";
    String excuse =
        gates == null || gates.isEmpty()
            ? " If something other than an outer lock keeps them apart, " + silence
            : " Or hold "
                + gates.get(0)
                + " wherever these are nested: the earlier order always did.";
    return "threads that do these things at the same time will hang. " + cure + excuse;
  }

  private static Text add(Text text, String when, Edge edge) {
    return text.paragraph(when + edge.thread())
        .line("  had " + name(edge.had()) + (edge.had().isLock() ? ", taken" : ", made"))
        .at(edge.hadSite())
        .line("  and asked for " + name(edge.wanted()))
        .at(edge.wantedSite());
  }

  private static String cycle(Edge edge, List<Edge> opposite) {
    StringJoiner names = new StringJoiner(" -> ").add(name(edge.had())).add(name(edge.wanted()));
    Label last = edge.wanted();
    for (Edge next : opposite.subList(0, Math.min(opposite.size(), MAX_NAMES))) {
      if (!next.had().equals(last)) {
        names.add(name(next.had()));
      }
      last = next.wanted();
      names.add(name(last));
    }
    if (opposite.size() > MAX_NAMES) {
      names.add("(" + (opposite.size() - MAX_NAMES - 1) + " more)");
    }
    return (last.equals(edge.had()) ? names : names.add(name(edge.had()))).toString();
  }

  private static String name(Label label) {
    return label + (label.level() == null ? "" : " at " + label.level());
  }
}
