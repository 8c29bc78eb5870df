package org.fuellock.bench;

import static org.fuellock.bench.Trial.Checking.SITES_OFF;
import static org.fuellock.bench.Trial.Checking.SITES_ON;
import static org.fuellock.bench.Trials.RETAKE;
import static org.fuellock.bench.Trials.UNCONTENDED;
import static org.fuellock.bench.loads.Contender.COHORT;
import static org.fuellock.bench.loads.Contender.DROP_IN;
import static org.fuellock.bench.loads.Contender.GUAVA;
import static org.fuellock.bench.loads.Contender.NO_LOCK;
import static org.fuellock.bench.loads.Contender.REENTRANT;
import static org.fuellock.bench.loads.Contender.REENTRANT_FAIR;
import static org.fuellock.bench.loads.Contender.SYNCHRONIZED;
import static org.fuellock.bench.loads.Contender.TICKET;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.fuellock.bench.Trial.Checking;
import org.fuellock.bench.Trials.Steps;
import org.fuellock.bench.loads.BoundedBuffer;
import org.fuellock.bench.loads.Contender;
import org.fuellock.bench.loads.LruCache;
import org.fuellock.bench.loads.Nested;
import org.fuellock.bench.loads.Polling;
import org.fuellock.bench.loads.Uncontended;
import org.fuellock.bench.loads.VirtualThreads;
import org.fuellock.locks.Topology;

/** The ratios that the project holds itself to, with their floors and goals. */
final class Rows {
  private static final double NO_FLOOR = Double.NaN;

  private final List<Row> rows = new ArrayList<>();

  private Rows() {}

  static List<Row> all(Topology machine, boolean hasVirtualThreads) {
    Rows all = new Rows();
    all.speed();
    all.briefWork();
    all.work(Steps.SHORT);
    all.work(Steps.LONG);
    all.applications(hasVirtualThreads);
    all.polling();
    all.fair();
    all.erasure("spin", "SpinLock");
    all.erasure("ticket", "TicketLock");
    all.checked();
    all.cohorts(machine);
    return List.copyOf(all.rows);
  }

  private void speed() {
    row("speed", "uncontended", "Uncontended", UNCONTENDED.on(DROP_IN))
        .against(REENTRANT)
        .add(1.7, "one CAS and one store");
    row("speed", "uncontended-cas", "Uncontended", UNCONTENDED.on(DROP_IN))
        .against("one CAS and one store", Trial.of(Uncontended.class, "casAndStore", 1))
        .add(NO_FLOOR, "1×");
    contended("speed", 2, Steps.EMPTY, "").against(REENTRANT, SYNCHRONIZED).add(2, "5×");
    contended("speed", 8, Steps.EMPTY, "").against(REENTRANT, SYNCHRONIZED).add(1.1, "1.8×");
    row("speed", "retake", "95th-percentile wait beside a retaker", RETAKE.on(DROP_IN))
        .by(Metric.P95_WAIT)
        .against(REENTRANT, SYNCHRONIZED)
        .add(20, "under 1 ms");
  }

  /** About where the drop-in takes the other thread for a streak, and stays out of its way. */
  private void briefWork() {
    contended("work", 2, Steps.BRIEF, "").against(REENTRANT, SYNCHRONIZED).add(NO_FLOOR, "1×");
  }

  private void work(Steps steps) {
    for (int threads : new int[] {2, 8, 64}) {
      contended("work", threads, steps, "")
          .against(REENTRANT, SYNCHRONIZED)
          .add(0.95, "the limit of the cores");
      contended("work", threads, steps, "-limit").against(NO_LOCK).add(NO_FLOOR, "1×");
      if (threads >= 8) {
        contended("work", threads, steps, "-reentrant").against(REENTRANT).add(NO_FLOOR, "1.3×");
      }
    }
  }

  private void applications(boolean hasVirtualThreads) {
    application("lru", "LRU cache, 8 threads", Trial.of(LruCache.class, "get", 8));
    application(
        "buffer", "Bounded buffer, 8 threads", Trial.of(BoundedBuffer.class, "putOrTake", 8));
    if (hasVirtualThreads) {
      application("virtual", "1,000 virtual threads", Trial.of(VirtualThreads.class, "batch", 1));
    }
  }

  private void application(String name, String title, Trial trial) {
    row("apps", name, title, trial.on(DROP_IN)).against(REENTRANT).add(1, "1.3×");
  }

  private void polling() {
    Trial trial = Trial.of(Polling.class, "putOrTake", 2).on(DROP_IN);
    for (int size : new int[] {1, 1024}) {
      polling("polling-" + size, "2 threads poll a stock of " + size, trial.with("capacity", size));
    }
    Trial working = trial.with("outside", Steps.SHORT.outside());
    polling("polling-work", "1 thread polls for the work of another", working);
  }

  private void polling(String name, String title, Trial ours) {
    row("apps", name, title, ours).against(REENTRANT).add(NO_FLOOR, "1×");
  }

  private void fair() {
    for (Contender lock : List.of(TICKET, COHORT)) {
      for (int threads : new int[] {8, 64}) {
        String name = lock.name().toLowerCase(Locale.ROOT) + "-" + threads;
        String title = lock.label() + ", " + threads + " threads, " + Steps.SHORT;
        row("fair", name, title, Trials.contended("untimed", threads, Steps.SHORT).on(lock))
            .against(REENTRANT_FAIR)
            .add(1, "2×");
      }
    }
  }

  private void erasure(String lock, String label) {
    row(
            "erasure",
            "erased-" + lock,
            "Erased " + label + " with lambdas",
            Trials.erasure(lock + "Erased"))
        .against("no ghost code", Trials.erasure(lock + "Plain"))
        .add(0.97, "the same machine code");
  }

  private void checked() {
    for (int depth : new int[] {1, 2, 10}) {
      row(
              "checked",
              "nested-" + depth,
              "Checked, sites off, " + depth + " deep",
              nested(1, depth).on(DROP_IN).in(SITES_OFF))
          .against(GUAVA.label(), nested(1, depth).on(GUAVA))
          .add(0.8, "1.2×");
    }
    scaling("scaling-1", 1, SITES_OFF);
    scaling("scaling-2", 2, SITES_OFF);
    scaling("scaling-sites", 2, SITES_ON);
  }

  private void scaling(String name, int depth, Checking mode) {
    String title = "Checked, " + mode.label + ", " + depth + " deep, 2 unrelated threads";
    row("checked", name, title, nested(2, depth).on(DROP_IN).in(mode))
        .against("one thread", nested(1, depth).on(DROP_IN).in(mode))
        .add(1.6, "2×");
  }

  private static Trial nested(int threads, int depth) {
    return Trial.of(Nested.class, "lockAll", threads).with("depth", depth);
  }

  private void cohorts(Topology machine) {
    Trial moves = Trials.moves(machine);
    String where = "Moves, " + Trials.describeCohorts(machine);
    row("cohorts", "moves-cohort", where + ", CohortLock", moves.on(COHORT))
        .by(Metric.MOVES)
        .against(TICKET)
        .add(10, "");
    row("cohorts", "moves-drop-in", where, moves.on(DROP_IN))
        .by(Metric.MOVES)
        .against(REENTRANT)
        .add(1, "");
  }

  private Draft contended(String section, int threads, Steps steps, String suffix) {
    Trial ours = Trials.contended("untimed", threads, steps).on(DROP_IN);
    return row(
        section, steps.name() + "-" + threads + suffix, threads + " threads, " + steps, ours);
  }

  private Draft row(String section, String name, String title, Trial ours) {
    return new Draft(section, name, title, ours);
  }

  private final class Draft {
    private final String section;
    private final String name;
    private final String title;
    private final Trial ours;
    private final List<Row.Peer> peers = new ArrayList<>();
    private Metric metric = Metric.RATE;

    Draft(String section, String name, String title, Trial ours) {
      this.section = section;
      this.name = name;
      this.title = title;
      this.ours = ours;
    }

    Draft by(Metric figure) {
      metric = figure;
      return this;
    }

    /** Adds the same trial on other locks. */
    Draft against(Contender... locks) {
      for (Contender lock : locks) {
        against(lock.label(), ours.on(lock));
      }
      return this;
    }

    Draft against(String label, Trial trial) {
      peers.add(new Row.Peer(label, trial));
      return this;
    }

    void add(double floor, String goal) {
      rows.add(new Row(section, name, title, metric, ours, List.copyOf(peers), floor, goal));
    }
  }
}
