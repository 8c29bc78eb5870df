package org.fuellock.agent.internal.enforce;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.BooleanSupplier;
import org.fuellock.agent.internal.detect.Hang;
import org.fuellock.agent.internal.detect.Hang.Proof;
import org.fuellock.agent.internal.report.DeadlockReport;
import org.fuellock.agent.internal.report.HangReport;
import org.fuellock.agent.internal.report.StandstillReport;
import org.fuellock.agent.internal.report.UnreachableWaitReport;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.fuellock.agent.internal.testrunner.OpenTests;
import org.fuellock.agent.internal.waitgraph.WaitForGraph;
import org.fuellock.ghost.internal.report.Report;
import org.jspecify.annotations.Nullable;

/** Drops hangs that were already reported, and picks the victims of each new one. */
public final class HangPolicy {
  private final OpenTests tests;
  private final ThreadRescuer rescuer;
  private final HangEnforcer enforcer;
  private final StallEnforcer stalls;
  private final Set<ThreadSample> known = Collections.newSetFromMap(new WeakHashMap<>());

  public HangPolicy(BooleanSupplier fails, OpenTests tests, ThreadRescuer rescuer) {
    this.tests = tests;
    this.rescuer = rescuer;
    this.enforcer = new HangEnforcer(fails, tests, rescuer);
    this.stalls = new StallEnforcer(enforcer, rescuer);
  }

  public void act(List<Hang> hangs, boolean isStrict, WaitForGraph graph) {
    for (Hang hang : hangs) {
      if (hang.proof() == Proof.UNREACHABLE) {
        onUnreachableWait(hang, isStrict, graph);
      } else if (!hang.isStandstill()) {
        onDeadlock(hang, graph);
      } else if (!rescuer.isUnderWay()) {
        onStandstill(hang, graph);
      }
    }
  }

  /**
   * Fails a stalled test with the report on a deadlock that stands elsewhere: it may wait for those
   * threads in a way that no edge shows, as through a socket. Returns whether there is one.
   */
  public boolean failsBesideHang(ThreadSample stalled, List<Hang> hangs, WaitForGraph graph) {
    Hang hang =
        hangs.stream().filter(one -> one.proof() == Proof.DEADLOCK).findFirst().orElse(null);
    if (hang == null || !enforcer.isEnforced() || !stalled.record.isTestBody()) {
      return false;
    }
    failsForStall(DeadlockReport.beside(hang, stalled, graph), stalled, List.of());
    return true;
  }

  /** Fails the test whose thread is the victim. Any other stall halts the JVM. */
  public void failsForStall(
      Report report, @Nullable ThreadSample victim, Collection<ThreadSample> stuck) {
    stalls.enforce(report, victim, stuck);
  }

  /** A deadlock that is known matters again when a test, or the program, comes to depend on it. */
  private void onDeadlock(Hang hang, WaitForGraph graph) {
    if (hang.members().stream().anyMatch(rescuer::isFreeing)) {
      return;
    }
    List<ThreadSample> victims = VictimSelector.among(hang.members());
    if (hang.members().stream().noneMatch(known::contains)
        || (enforcer.isEnforced() && !victims.isEmpty())) {
      Report report = DeadlockReport.of(hang, victims.isEmpty() ? null : victims.get(0), graph);
      enforcer.enforce(new HangReport(report, hang.members()), victims, List.of());
    }
    known.addAll(hang.members());
  }

  /** Outside tests it halts only if asked to: the threads that do run may be all that matters. */
  private void onUnreachableWait(Hang hang, boolean isStrict, WaitForGraph graph) {
    ThreadSample victim = hang.core().get(0);
    boolean enforces = enforcer.isEnforced() && (victim.record.isTestBody() || isStrict);
    if (hang.members().stream().anyMatch(rescuer::isFreeing)
        || !(known.addAll(hang.members()) || enforces)) {
      return;
    }
    Report report = UnreachableWaitReport.of(hang, graph);
    if (enforces) {
      enforcer.enforce(new HangReport(report, hang.members()), List.of(victim), List.of());
    } else {
      HangEnforcer.print(report);
    }
  }

  /** Takes one victim at a time, since freeing it may free those of other tests. */
  private void onStandstill(Hang hang, WaitForGraph graph) {
    List<ThreadSample> victims = VictimSelector.among(hang.core());
    // If main is alive and is no victim, it waits for a build tool, which is outside the
    // standstill.
    boolean mainEnded =
        graph.snapshot.samples().stream().noneMatch(sample -> sample.record.isMain());
    if (victims.isEmpty() && mainEnded && tests.isEmpty()) {
      victims = hang.core().stream().filter(sample -> !sample.thread().isDaemon()).toList();
      if (victims.isEmpty()) {
        onIdleThreads(hang, graph);
      }
    }
    victims.stream()
        .filter(sample -> enforcer.isEnforced() || !known.contains(graph.root(sample)))
        .min(
            Comparator.comparing(
                sample -> graph.root(sample).record.test() != sample.record.test()))
        .ifPresent(
            victim -> {
              enforcer.enforce(
                  StandstillReport.of(hang, victim, graph), List.of(victim), hang.core());
              known.addAll(hang.core());
            });
  }

  /**
   * Once {@code main} has ended, a pool or a timer that was never shut down keeps the JVM alive.
   */
  private void onIdleThreads(Hang hang, WaitForGraph graph) {
    List<ThreadSample> idle =
        hang.members().stream().filter(sample -> !sample.thread().isDaemon()).toList();
    if (!idle.isEmpty() && idle.stream().allMatch(HangPolicy::staysForEver) && known.addAll(idle)) {
      enforcer.enforce(
          new HangReport(StandstillReport.neverExits(idle.get(0), graph), idle), idle, List.of());
    }
  }

  /** A worker with a keep-alive ends by itself. */
  private static boolean staysForEver(ThreadSample idle) {
    return idle.state == Thread.State.WAITING
        && (idle.record.pool() != null
            || idle.thread().getClass().getName().equals("java.util.TimerThread"));
  }
}
