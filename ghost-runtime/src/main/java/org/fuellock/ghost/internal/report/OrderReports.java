package org.fuellock.ghost.internal.report;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.internal.report.Findings.BlockedWait;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.OpenObligation;
import org.fuellock.ghost.internal.report.Findings.OrderEdge;

/** The reports about cycles: those that have formed, and those that could. */
public final class OrderReports {
  /** A cycle can be as long as a list; beyond these, a report says how much it leaves out. */
  private static final int MAX_EDGES_WITH_STACKS = 16;

  private static final int MAX_NAMES = 1000;

  private OrderReports() {}

  /** Each of the threads waits for the next, and the last for the first. */
  public static Report deadlock(List<BlockedWait> waits) {
    String chain = waits.stream().map(OrderReports::describe).collect(joining(", which "));
    ReportText text =
        CommonWording.deadlock(waits.get(0).waiter(), waits.size() == 1 ? "joins itself" : chain);
    OpenObligation blocking = waits.get(waits.size() - 1).awaited();
    for (BlockedWait wait : waits) {
      text.paragraph(wait.waiter()).obligations(blocking == null ? List.of() : List.of(blocking));
      text.line("  " + describe(wait)).at(wait.site());
      blocking = wait.awaited();
    }
    List<OpenObligation> awaited =
        waits.stream().map(BlockedWait::awaited).filter(Objects::nonNull).toList();
    long signals = awaited.stream().filter(one -> one.label().isSignal()).count();
    int joins = waits.size() - awaited.size();
    return text.remedy(
        Kind.DEADLOCK, CommonWording.howToBreakCycle(awaited.size() - signals, signals, joins));
  }

  static String describe(BlockedWait wait) {
    if (wait.awaited() == null) {
      return (wait.joins() ? "joins " : "waits for the end of ") + wait.target();
    }
    Label label = wait.awaited().label();
    return "waits for " + label + (label.isLock() ? ", held by " : ", owed by ") + wait.target();
  }

  public static Report inversion(OrderEdge edge, List<OrderEdge> opposite) {
    String has = (edge.had().isLock() ? "holds " : "owes ") + name(edge.had());
    String attempt = edge.thread() + " asks for " + name(edge.wanted()) + " while it " + has;
    if (opposite.isEmpty()) {
      ReportText text = new ReportText("Wrong order: " + attempt + ", whose level is not higher.");
      String remedy =
          "go from higher levels to strictly lower ones: change the order, or the levels.";
      return add(text, "Now, ", edge).remedy(Kind.LEVEL_ORDER, remedy);
    }
    ReportText text =
        new ReportText(
            "Possible deadlock: " + attempt + ", but the opposite order was seen before.");
    add(text, "Now, ", edge);
    opposite.stream().limit(MAX_EDGES_WITH_STACKS).forEach(seen -> add(text, "Earlier, ", seen));
    if (opposite.size() > MAX_EDGES_WITH_STACKS) {
      text.paragraph("And so on, for " + (opposite.size() - MAX_EDGES_WITH_STACKS) + " more.");
    }
    return text.paragraph("The cycle: " + cycle(edge, opposite))
        .remedy(Kind.LEVEL_ORDER, howToOrder(edge, opposite));
  }

  private static String howToOrder(OrderEdge edge, List<OrderEdge> opposite) {
    List<Label> guards = null;
    boolean signals = edge.had().isSignal() || edge.wanted().isSignal();
    boolean outside = edge.had().isOutside() || edge.wanted().isOutside();
    for (OrderEdge other : opposite) {
      outside |= other.had().isOutside();
      signals |= other.had().isSignal() || other.wanted().isSignal();
      if (other.guards() != null) {
        guards =
            guards == null
                ? other.guards()
                : guards.stream().filter(other.guards()::contains).toList();
      }
    }
    String cure =
        signals
            ? "do not wait for a signal while holding or owing what its owner needs first: release"
                + " that before the wait, or have the owner set the signal before it asks."
            : CommonWording.KEEP_ONE_ORDER;
    String silence =
        outside
            ? "name one of these classes, or its package, in -Dfuellock.order.ignore."
            : "run with -Dfuellock.order=warn.";
    String excuse =
        guards == null || guards.isEmpty()
            ? " If something other than an outer lock keeps them apart, " + silence
            : " Or hold "
                + guards.get(0)
                + " wherever these are nested: the earlier order always did.";
    return "threads that do these things at the same time will hang, so " + cure + excuse;
  }

  private static ReportText add(ReportText text, String when, OrderEdge edge) {
    return text.paragraph(when + edge.thread())
        .line("  had " + name(edge.had()) + (edge.had().isLock() ? ", taken" : ", made"))
        .at(edge.hadSite())
        .line("  and asked for " + name(edge.wanted()))
        .at(edge.wantedSite());
  }

  private static String cycle(OrderEdge edge, List<OrderEdge> opposite) {
    StringJoiner names = new StringJoiner(" -> ").add(name(edge.had())).add(name(edge.wanted()));
    Label last = edge.wanted();
    for (OrderEdge next : opposite.subList(0, Math.min(opposite.size(), MAX_NAMES))) {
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
