package org.fuellock.agent.internal.explain;

import java.util.List;
import org.fuellock.ghost.internal.report.Findings.Edge;
import org.fuellock.ghost.internal.report.OrderReports;
import org.fuellock.ghost.internal.report.Report;

/** Explains nestings that could deadlock. */
public final class InversionExplainer {
  private InversionExplainer() {}

  public static Report explain(Edge edge, List<Edge> opposite) {
    return OrderReports.inversion(edge, opposite);
  }
}
