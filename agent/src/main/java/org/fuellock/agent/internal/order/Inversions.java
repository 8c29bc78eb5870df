package org.fuellock.agent.internal.order;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fuellock.agent.internal.explain.InversionExplainer;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Console;
import org.fuellock.agent.internal.trail.TestRun;
import org.fuellock.agent.internal.trail.Trail;
import org.fuellock.agent.internal.watch.Options;
import org.fuellock.agent.internal.watch.Sentence;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.Settings.OrderCheck;
import org.fuellock.ghost.internal.report.Findings.Edge;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.report.Site;
import org.jspecify.annotations.Nullable;

/** Does what {@code fuellock.order} says about nestings that could deadlock. */
final class Inversions {
  private final Options options;

  /** For each inversion that has been printed, the places of its nestings. */
  private final Set<Set<String>> printed = ConcurrentHashMap.newKeySet();

  Inversions(Options options) {
    this.options = options;
  }

  /** Returns what the thread is to throw, if anything. */
  @Nullable Error report(Ledger.Inversion inversion, Trail trail) {
    List<Edge> cycle = inversion.cycle();
    if (cycle.stream().allMatch(Inversions::isKnownToCheckedMode)
        || cycle.stream().anyMatch(this::isIgnored)) {
      return null;
    }
    boolean news = printed.add(cycle.stream().map(Inversions::placeOf).collect(Collectors.toSet()));
    boolean fails = options.order() == OrderCheck.THROW;
    Report report =
        news || fails ? InversionExplainer.explain(inversion.edge(), inversion.opposite()) : null;
    if (report != null && news) {
      Console.print("fuellock: " + report.text());
    }
    if (report == null || !fails) {
      return null;
    }
    ProgressViolation violation = Sentence.violation(report, Code.belowHooks(Code.currentStack()));
    TestRun test = trail.test();
    if (test != null) {
      test.blame(violation); // It may be caught, or be thrown on a thread that nobody joins.
    }
    return violation;
  }

  /** Checked mode reports a cycle among its own, unless it was told to excuse one of the edges. */
  private static boolean isKnownToCheckedMode(Edge edge) {
    List<Label> gates = edge.gates();
    return !edge.had().isOutside()
        && !edge.wanted().isOutside()
        && (gates == null || gates.stream().noneMatch(Label::isOutside));
  }

  private static String placeOf(Edge edge) {
    StackTraceElement outer = innermost(edge.hadSite());
    StackTraceElement inner = innermost(edge.wantedSite());
    return (outer == null ? "" : Code.site(outer)) + (inner == null ? "" : Code.site(inner));
  }

  private boolean isIgnored(Edge edge) {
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
    List<StackTraceElement> frames = Code.ofProgram(site.frames());
    return frames.isEmpty() ? null : frames.get(0);
  }
}
