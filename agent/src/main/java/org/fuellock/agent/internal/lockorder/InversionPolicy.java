package org.fuellock.agent.internal.lockorder;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fuellock.agent.internal.config.AgentOptions;
import org.fuellock.agent.internal.enforce.HangEnforcer;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.Settings.OrderCheck;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Findings.OrderEdge;
import org.fuellock.ghost.internal.report.OrderReports;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.report.Site;
import org.jspecify.annotations.Nullable;

/** Prints, throws or ignores an inversion of the lock order, as {@code fuellock.order} says. */
final class InversionPolicy {
  private final AgentOptions options;

  /** For each inversion that has been printed, the places of its nestings. */
  private final Set<Set<String>> printed = ConcurrentHashMap.newKeySet();

  InversionPolicy(AgentOptions options) {
    this.options = options;
  }

  /** Returns what the thread is to throw, if anything. */
  @Nullable Error report(LockOrderGraph.Inversion inversion, ThreadRecord record) {
    List<OrderEdge> cycle = inversion.cycle();
    if (cycle.stream().allMatch(InversionPolicy::isKnownToCheckedMode)
        || cycle.stream().anyMatch(this::isIgnored)) {
      return null;
    }
    boolean news =
        printed.add(cycle.stream().map(InversionPolicy::placeOf).collect(Collectors.toSet()));
    boolean fails = options.order() == OrderCheck.THROW;
    Report report =
        news || fails ? OrderReports.inversion(inversion.edge(), inversion.opposite()) : null;
    if (report != null && news) {
      StandardError.print(report.text());
    }
    if (report == null || !fails) {
      return null;
    }
    ProgressViolation violation =
        HangEnforcer.violation(report, StackFrames.belowHooks(StackFrames.currentStack()));
    TestRun test = record.test();
    if (test != null) {
      test.blame(violation); // It may be caught, or be thrown on a thread that nobody joins.
    }
    return violation;
  }

  /** Checked mode reports a cycle among its own, unless it was told to excuse one of the edges. */
  private static boolean isKnownToCheckedMode(OrderEdge edge) {
    List<Label> guards = edge.guards();
    return !edge.had().isOutside()
        && !edge.wanted().isOutside()
        && (guards == null || guards.stream().noneMatch(Label::isOutside));
  }

  private static String placeOf(OrderEdge edge) {
    StackTraceElement outer = innermost(edge.hadSite());
    StackTraceElement inner = innermost(edge.wantedSite());
    return (outer == null ? "" : StackFrames.site(outer))
        + (inner == null ? "" : StackFrames.site(inner));
  }

  private boolean isIgnored(OrderEdge edge) {
    return Stream.of(innermost(edge.hadSite()), innermost(edge.wantedSite()))
            .anyMatch(frame -> frame != null && isIgnored(frame.getClassName()))
        || Stream.of(edge.had(), edge.wanted())
            .anyMatch(label -> label.isOutside() && isIgnored(requireNonNull(label.origin())));
  }

  private boolean isIgnored(String type) {
    return options.ignored().stream()
        .anyMatch(
            name ->
                type.equals(name) || type.startsWith(name + ".") || type.startsWith(name + "$"));
  }

  /** Returns the program's own frame, where there is one. */
  private static @Nullable StackTraceElement innermost(Site site) {
    List<StackTraceElement> frames = StackFrames.ofProgram(site.frames());
    return frames.isEmpty() ? null : frames.get(0);
  }
}
