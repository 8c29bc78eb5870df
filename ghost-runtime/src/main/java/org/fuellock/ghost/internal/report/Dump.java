package org.fuellock.ghost.internal.report;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fuellock.ghost.internal.report.Findings.BlockedWait;
import org.fuellock.ghost.internal.report.Findings.Fate;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.OrderEdge;
import org.fuellock.ghost.internal.report.Findings.ThreadSummary;
import org.jspecify.annotations.Nullable;

/** Words {@code Ghost.dump} and {@code Ghost.orderAsDot}. */
public final class Dump {
  private static final int MAX_LABEL_LENGTH = 1000;

  private final ReportText text = new ReportText("Who owes and awaits what:");
  private boolean idle = true;

  public void add(ThreadSummary thread, @Nullable BlockedWait wait) {
    if (thread.obligations().isEmpty() && wait == null) {
      return;
    }
    idle = false;
    text.paragraph(thread.name() + (thread.fate() == Fate.ALIVE ? "" : " (ended)"))
        .obligations(thread.obligations());
    if (wait != null) {
      text.line("  " + OrderReports.describe(wait));
    }
    if (thread.fuel() != null) {
      text.line("  has fuel: " + thread.fuel());
    }
  }

  @Override
  public String toString() {
    return idle ? text + "\nNobody.\n" : text.toString();
  }

  /** A lock's inner steps are left out: every path through them has a direct edge beside it. */
  public static String dotStatements(List<OrderEdge> edges) {
    StringBuilder graph = new StringBuilder();
    Map<Object, String> ids = new HashMap<>();
    for (OrderEdge edge : edges) {
      if (!edge.had().isStep() && !edge.wanted().isStep()) {
        String from = declare(edge.had(), ids, graph);
        String to = declare(edge.wanted(), ids, graph);
        graph.append("  " + from + " -> " + to + ";\n");
      }
    }
    return graph.toString();
  }

  /** Graphviz refuses the whole graph if one string is too long. */
  private static String shortened(String label) {
    return label.codePointCount(0, label.length()) <= MAX_LABEL_LENGTH
        ? label
        : label.substring(0, label.offsetByCodePoints(0, MAX_LABEL_LENGTH)) + "...";
  }

  private static String declare(Label end, Map<Object, String> ids, StringBuilder graph) {
    Object node = end.level() == null ? end : end.level();
    String id = ids.get(node);
    if (id == null) {
      id = "n" + ids.size();
      ids.put(node, id);
      // In a label, a backslash starts an escape and an ampersand an HTML entity.
      String label =
          shortened(node.toString())
              .replace("\\", "\\\\")
              .replace("\"", "\\\"")
              .replace("&", "&amp;");
      graph.append("  " + id + " [label=\"" + label + "\"];\n");
    }
    return id;
  }
}
