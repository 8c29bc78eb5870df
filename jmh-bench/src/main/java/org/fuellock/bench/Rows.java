package org.fuellock.bench;

import static org.fuellock.bench.Metric.BYTES;
import static org.fuellock.bench.Metric.CPU;
import static org.fuellock.bench.Metric.LONGEST_WAIT;
import static org.fuellock.bench.Metric.MOVES;
import static org.fuellock.bench.Metric.P95_WAIT;
import static org.fuellock.bench.Metric.RATE;
import static org.fuellock.bench.Trial.Checking.SITES_OFF;
import static org.fuellock.bench.Trial.Checking.SITES_ON;
import static org.fuellock.bench.Trials.RETAKE;
import static org.fuellock.bench.Trials.UNCONTENDED;
import static org.fuellock.bench.loads.Contender.COHORT;
import static org.fuellock.bench.loads.Contender.DROP_IN;
import static org.fuellock.bench.loads.Contender.GUAVA;
import static org.fuellock.bench.loads.Contender.REENTRANT;
import static org.fuellock.bench.loads.Contender.REENTRANT_FAIR;
import static org.fuellock.bench.loads.Contender.TICKET;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.fuellock.bench.Row.Group;
import org.fuellock.bench.Row.Peer;
import org.fuellock.bench.Trial.Checking;
import org.fuellock.bench.Trials.Steps;
import org.fuellock.bench.loads.Barrier;
import org.fuellock.bench.loads.BoundedBuffer;
import org.fuellock.bench.loads.Contender;
import org.fuellock.bench.loads.Journal;
import org.fuellock.bench.loads.LruCache;
import org.fuellock.bench.loads.Nested;
import org.fuellock.bench.loads.Polling;
import org.fuellock.bench.loads.Pool;
import org.fuellock.bench.loads.Transfers;
import org.fuellock.bench.loads.VirtualThreads;
import org.fuellock.locks.Topology;

/** The comparisons that the project holds itself to, with their floors. */
final class Rows {
  private static final Floor ANY_LOAD = Floor.ratio(RATE, 0.8); // The goal is 1.
  private static final Floor WITH_WORK = Floor.ratio(RATE, 1); // 8 to 64 threads. The goal is 1.3.
  private static final Floor EMPTY_SECTION = Floor.ratio(RATE, 0.7);
  private static final Floor FAIR = Floor.ratio(RATE, 0.9); // The goal is 2.
  private static final Floor CPU_TIME = Floor.ratio(CPU, 1.5); // The goal is 1.
  private static final Floor WAIT = Floor.ratio(LONGEST_WAIT, 1.5); // The goal is 0.5.

  /** The GC profiler also counts what the harness allocates, a few kilobytes an iteration. */
  private static final Floor NO_BYTES = Floor.absolute(BYTES, 0.01);

  private final List<Row> rows = new ArrayList<>();
  private final List<Placement> placements;

  private Rows(List<Placement> placements) {
    this.placements = placements;
  }

  static List<Row> all(Topology machine, boolean hasVirtualThreads, boolean canConfine) {
    Rows all = new Rows(Placement.on(machine, canConfine));
    all.uncontended();
    all.plainLoads();
    all.conditionLoads();
    all.pollingLoads();
    if (hasVirtualThreads) {
      all.virtual();
    }
    all.waits();
    all.fair();
    all.erasure("spin", "SpinLock");
    all.erasure("ticket", "TicketLock");
    all.checked();
    all.cohorts(machine);
    return List.copyOf(all.rows);
  }

  private void uncontended() {
    Trial ours = UNCONTENDED.on(DROP_IN);
    row("uncontended", "Uncontended", ours)
        .floors(Floor.ratio(RATE, 0.95))
        .add(new Group("speed", "Uncontended", /* isCharted= */ true), RATE);
  }

  private void plainLoads() {
    contended(2, Steps.EMPTY, EMPTY_SECTION);
    contended(8, Steps.EMPTY, EMPTY_SECTION);
    contended(2, Steps.BRIEF, ANY_LOAD);
    contended(2, Steps.SHORT, ANY_LOAD);
    contended(8, Steps.SHORT, WITH_WORK);
    contended(64, Steps.SHORT, WITH_WORK);
    contended(8, Steps.LONG, WITH_WORK);
    Trial beside = Trials.contended("beside", 8, Steps.SHORT);
    placed("work", "neighbours", "8 threads beside busy neighbours", beside, ANY_LOAD);
    application("lru", "LRU cache", Trial.of(LruCache.class, "get", 8));
    application("write", "Write call under the lock", Trial.of(Journal.class, "write", 8));
    application("transfers", "Nested transfers", Trial.of(Transfers.class, "transfer", 8));
  }

  private void contended(int threads, Steps steps, Floor floor) {
    Trial trial = Trials.contended("untimed", threads, steps);
    placed("work", steps.name() + "-" + threads, threads + " threads, " + steps, trial, floor);
  }

  private void application(String name, String title, Trial trial) {
    placed("apps", name, title + ", " + trial.threads() + " threads", trial, ANY_LOAD);
  }

  private void conditionLoads() {
    queue("buffer", "Queue, 4 producers to 4 consumers", 4, 4, 64);
    queue("buffer-slot", "Queue of one slot, 1 to 1", 1, 1, 1);
    queue("buffer-8to1", "Queue, 8 producers to 1 consumer", 8, 1, 64);
    queue("buffer-1to8", "Queue, 1 producer to 8 consumers", 1, 8, 64);
    Trial pool = Trial.of(Pool.class, "borrow", 16).with("capacity", 4);
    placed("conditions", "pool", "Pool of 4 objects, 16 threads", pool, ANY_LOAD);
    Trial barrier = Trial.of(Barrier.class, "meet", 8);
    placed("conditions", "barrier", "Barrier, 8 threads", barrier, ANY_LOAD);
  }

  private void queue(String name, String title, int producers, int consumers, int capacity) {
    Trial trial =
        Trial.of(BoundedBuffer.class, "putOrTake", producers + consumers)
            .with("producers", producers)
            .with("capacity", capacity);
    placed("conditions", name, title, trial, ANY_LOAD);
  }

  private void pollingLoads() {
    Trial trial = Trial.of(Polling.class, "putOrTake", 2);
    for (int size : new int[] {1, 1024}) {
      String title = "2 threads poll a stock of " + size;
      placed("polling", "polling-" + size, title, trial.with("capacity", size), ANY_LOAD);
    }
    Trial working = trial.with("outside", Steps.SHORT.outside());
    placed("polling", "polling-work", "1 thread polls for another's work", working, ANY_LOAD);
  }

  /** Adds a row for the drop-in in each placement. */
  private void placed(String section, String name, String title, Trial trial, Floor floor) {
    for (Placement placement : placements) {
      row(name + "@" + placement.suffix, title, trial.on(DROP_IN).at(placement))
          .variant(placement.label)
          .against(REENTRANT.label(), trial.on(REENTRANT).at(placement.forPeer()))
          .floors(floor, CPU_TIME)
          .add(new Group(section, "Contended", /* isCharted= */ true), RATE, CPU);
    }
  }

  private void virtual() {
    row("virtual", "1,000 virtual threads", Trial.of(VirtualThreads.class, "batch", 1).on(DROP_IN))
        .floors(ANY_LOAD)
        .add(new Group("apps", "Virtual threads", /* isCharted= */ true), RATE);
  }

  private void waits() {
    Steps steps = new Steps("wait", 50, 400);
    for (int threads : new int[] {24, 200, 1000}) {
      Trial ours = Trials.contended("timed", threads, steps).stretched(10).on(DROP_IN);
      row("wait-" + threads, "Longest wait, " + steps, ours)
          .variant(threads + " threads")
          .floors(WAIT, threads <= 64 ? WITH_WORK : ANY_LOAD, CPU_TIME)
          .add(new Group("waits", "Longest waits", /* isCharted= */ true), LONGEST_WAIT, RATE, CPU);
    }
    row("retake", "95th-percentile wait beside a retaker", RETAKE.on(DROP_IN))
        .floors(Floor.absolute(P95_WAIT, 1))
        .add(new Group("waits", "Waits beside a retaker", /* isCharted= */ true), P95_WAIT);
  }

  private void fair() {
    for (Contender lock : List.of(TICKET, COHORT)) {
      for (int threads : new int[] {4, 12, 24, 64}) {
        String name = lock.name().toLowerCase(Locale.ROOT) + "-" + threads;
        Trial ours = Trials.contended("untimed", threads, Steps.SHORT).on(lock);
        row(name, lock.label() + ", " + Steps.SHORT, ours)
            .variant(threads + " threads")
            .against(REENTRANT_FAIR)
            .floors(FAIR)
            .add(new Group("fair", "Fair locks", /* isCharted= */ true), RATE, CPU);
      }
    }
  }

  private void erasure(String lock, String label) {
    row("erased-" + lock, "Erased " + label + " with lambdas", Trials.erasure(lock + "Erased"))
        .against("no ghost code", Trials.erasure(lock + "Plain"))
        .floors(Floor.ratio(RATE, 0.97), NO_BYTES)
        .add(new Group("erasure", "Erasure", /* isCharted= */ false), RATE);
  }

  private void checked() {
    Group group = new Group("checked", "Checked mode", /* isCharted= */ false);
    for (int depth : new int[] {1, 2, 10}) {
      Trial ours = nested(1, depth).on(DROP_IN).in(SITES_OFF);
      row("nested-" + depth, "Checked, sites off, " + depth + " deep", ours)
          .against(GUAVA.label(), nested(1, depth).on(GUAVA))
          .floors(Floor.ratio(RATE, 0.8)) // The goal is 1.2.
          .add(group, RATE);
    }
    scaling(group, "scaling-1", 1, SITES_OFF);
    scaling(group, "scaling-2", 2, SITES_OFF);
    scaling(group, "scaling-sites", 2, SITES_ON);
  }

  private void scaling(Group group, String name, int depth, Checking mode) {
    String title = "Checked, " + mode.label + ", " + depth + " deep, 2 unrelated threads";
    row(name, title, nested(2, depth).on(DROP_IN).in(mode))
        .against("one thread", nested(1, depth).on(DROP_IN).in(mode))
        .floors(Floor.ratio(RATE, 1.6)) // The goal is 2.
        .add(group, RATE);
  }

  private static Trial nested(int threads, int depth) {
    return Trial.of(Nested.class, "lockAll", threads).with("depth", depth);
  }

  private void cohorts(Topology machine) {
    Group group = new Group("cohorts", "Moves between cohorts", /* isCharted= */ false);
    Trial moves = Trials.moves(machine);
    String where = "Moves, " + Trials.describeCohorts(machine);
    row("moves-cohort", where + ", CohortLock", moves.on(COHORT))
        .against(TICKET)
        .floors(Floor.ratio(MOVES, 0.1))
        .add(group, MOVES);
    row("moves-drop-in", where, moves.on(DROP_IN)).floors(Floor.ratio(MOVES, 1)).add(group, MOVES);
    Group withWork =
        new Group("cohorts", "Moves with work outside the lock", /* isCharted= */ false);
    for (int threads : new int[] {2, 4, 64}) {
      Trial ours = Trials.movesWithWork(threads).on(DROP_IN);
      String title =
          "Moves, %d injected cohorts, %s".formatted(Trials.COHORTS_WITH_WORK, Steps.SHORT);
      row("moves-work-" + threads, title, ours)
          .variant(threads + " threads")
          .floors(Floor.ratio(MOVES, 1))
          .add(withWork, MOVES, RATE);
      row("moves-blind-" + threads, title, ours)
          .variant(threads + " threads")
          .against("itself, told of one cohort", ours.with("blind", true))
          .add(withWork, MOVES, RATE);
    }
  }

  private Draft row(String name, String title, Trial ours) {
    return new Draft(name, title, ours);
  }

  /** A row in the making. Its peer is {@code ReentrantLock} unless it is given another. */
  private final class Draft {
    private final String name;
    private final String title;
    private final Trial ours;
    private String variant = "";
    private Peer peer;
    private List<Floor> floors = List.of();

    Draft(String name, String title, Trial ours) {
      this.name = name;
      this.title = title;
      this.ours = ours;
      this.peer = new Peer(REENTRANT.label(), ours.on(REENTRANT));
    }

    Draft variant(String label) {
      variant = label;
      return this;
    }

    Draft against(Contender lock) {
      return against(lock.label(), ours.on(lock));
    }

    Draft against(String label, Trial trial) {
      peer = new Peer(label, trial);
      return this;
    }

    Draft floors(Floor... limits) {
      floors = List.of(limits);
      return this;
    }

    void add(Group group, Metric... metrics) {
      rows.add(new Row(group, name, title, variant, ours, peer, List.of(metrics), floors));
    }
  }
}
