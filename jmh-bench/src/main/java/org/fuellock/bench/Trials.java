package org.fuellock.bench;

import org.fuellock.bench.loads.Contended;
import org.fuellock.bench.loads.Erasure;
import org.fuellock.bench.loads.Moves;
import org.fuellock.bench.loads.Retake;
import org.fuellock.bench.loads.Uncontended;
import org.fuellock.locks.Topology;

/** The trials that rows and tables have in common. */
final class Trials {
  /** Xorshift steps inside and outside the lock. */
  record Steps(String name, int inside, int outside) {
    static final Steps EMPTY = new Steps("empty", 0, 0);
    static final Steps BRIEF = new Steps("brief", 10, 50);
    static final Steps SHORT = new Steps("short", 30, 150);
    static final Steps LONG = new Steps("long", 1000, 5000);

    @Override
    public String toString() {
      return equals(EMPTY) ? "empty section" : "work " + inside + "/" + outside;
    }
  }

  static final Trial UNCONTENDED = Trial.of(Uncontended.class, "lockAndUnlock", 1);

  /** A starved visitor completes only a few waits a second, and a percentile needs many. */
  static final Trial RETAKE = Trial.of(Retake.class, "holdOrVisit", 2).stretched(6);

  static final int COHORTS_WITH_WORK = 4;

  private static final int INJECTED_COHORTS = 2;
  private static final int INJECTED_THREADS = 16;

  private Trials() {}

  static Trial contended(String method, int threads, Steps steps) {
    return Trial.of(Contended.class, method, threads)
        .with("inside", steps.inside)
        .with("outside", steps.outside);
  }

  static Trial erasure(String method) {
    return Trial.of(Erasure.class, method, 1);
  }

  /** On a machine with several cohorts, a thread for each of its CPUs. */
  static Trial moves(Topology machine) {
    return machine.cohorts() > 1
        ? Trial.of(Moves.class, "count", Runtime.getRuntime().availableProcessors())
            .with("cohorts", Moves.REAL_TOPOLOGY)
        : Trial.of(Moves.class, "count", INJECTED_THREADS).with("cohorts", INJECTED_COHORTS);
  }

  /** With work outside the lock, so that two running threads can take turns. */
  static Trial movesWithWork(int threads) {
    return Trial.of(Moves.class, "count", threads)
        .with("cohorts", COHORTS_WITH_WORK)
        .with("outside", Steps.SHORT.outside);
  }

  static String describeCohorts(Topology machine) {
    return machine.cohorts() > 1
        ? machine.cohorts() + (Host.isTopologyDeclared() ? " declared" : " real") + " cohorts"
        : INJECTED_COHORTS + " injected cohorts";
  }
}
