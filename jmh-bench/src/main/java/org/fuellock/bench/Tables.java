package org.fuellock.bench;

import static org.fuellock.bench.Trial.Checking.SITES_OFF;
import static org.fuellock.bench.Trial.Checking.SITES_ON;
import static org.fuellock.bench.Trials.RETAKE;
import static org.fuellock.bench.Trials.UNCONTENDED;
import static org.fuellock.bench.loads.Contender.COHORT;
import static org.fuellock.bench.loads.Contender.DROP_IN;
import static org.fuellock.bench.loads.Contender.DROP_IN_FAIR;
import static org.fuellock.bench.loads.Contender.NO_LOCK;
import static org.fuellock.bench.loads.Contender.REENTRANT;
import static org.fuellock.bench.loads.Contender.REENTRANT_FAIR;
import static org.fuellock.bench.loads.Contender.SPIN;
import static org.fuellock.bench.loads.Contender.STAMPED;
import static org.fuellock.bench.loads.Contender.SYNCHRONIZED;
import static org.fuellock.bench.loads.Contender.TICKET;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.fuellock.bench.Table.Cell;
import org.fuellock.bench.Table.Line;
import org.fuellock.bench.Trials.Steps;
import org.fuellock.bench.loads.Contender;
import org.fuellock.bench.loads.Mpsc;
import org.fuellock.locks.Topology;

/** The tables that stand beside the ratios. */
final class Tables {
  static final List<Contender> OURS = List.of(DROP_IN, DROP_IN_FAIR, SPIN, TICKET, COHORT);
  private static final List<Contender> PEERS =
      List.of(REENTRANT, REENTRANT_FAIR, SYNCHRONIZED, STAMPED);
  private static final List<Contender> LOCKS =
      Stream.concat(OURS.stream(), PEERS.stream()).toList();
  private static final List<Integer> THREADS = List.of(1, 2, 8, 64);
  private static final List<Steps> ALL_STEPS =
      List.of(
          Steps.EMPTY,
          new Steps("empty-spaced", 0, 150),
          new Steps("short-tight", 30, 0),
          Steps.SHORT,
          new Steps("long-tight", 1000, 0),
          Steps.LONG);

  private static final String RATE = "Throughput (M/s)";
  private static final String LONGEST_WAIT = "Longest wait (ms)";
  private static final List<String> MOVES_COLUMNS = List.of("Moves per 1,000", RATE, LONGEST_WAIT);

  private Tables() {}

  static List<Table> headline(Topology machine) {
    return List.of(
        alone(), bytes(), modes("checked", "modes", "uncontended", UNCONTENDED), moves(machine));
  }

  /** What the full matrix adds. */
  static List<Table> matrix(Topology machine) {
    List<Table> tables = new ArrayList<>();
    ALL_STEPS.forEach(steps -> tables.add(throughput(steps)));
    tables.add(fairness(2, Steps.EMPTY));
    tables.add(fairness(8, Steps.EMPTY));
    tables.add(fairness(64, Steps.EMPTY));
    tables.add(fairness(8, Steps.SHORT));
    tables.add(fairness(64, Steps.SHORT));
    tables.add(
        modes(
            "matrix",
            "modes-8",
            "8 threads, " + Steps.SHORT,
            Trials.contended("untimed", 8, Steps.SHORT)));
    tables.add(queue(2));
    tables.add(queue(4));
    tables.add(queue(8));
    tables.add(passes(machine));
    tables.add(
        new Table(
            "matrix",
            "retake-all",
            "Waits beside a thread that retakes the lock after 100 µs holds",
            List.of("95th percentile (ms)", LONGEST_WAIT),
            lines(LOCKS, RETAKE, Metric.P95_WAIT, Metric.LONGEST_WAIT)));
    return tables;
  }

  private static Table alone() {
    return new Table(
        "speed",
        "alone",
        "One thread, empty section",
        List.of(RATE),
        lines(LOCKS, UNCONTENDED, Metric.RATE));
  }

  private static Table throughput(Steps steps) {
    List<Line> lines = new ArrayList<>();
    for (Contender lock : Stream.concat(LOCKS.stream(), Stream.of(NO_LOCK)).toList()) {
      Stream<Trial> trials =
          THREADS.stream().map(n -> Trials.contended("untimed", n, steps).on(lock));
      lines.add(new Line(lock.label(), trials.map(trial -> new Cell(trial, Metric.RATE)).toList()));
    }
    List<String> columns =
        THREADS.stream().map(n -> n + (n == 1 ? " thread" : " threads")).toList();
    return new Table("matrix", "matrix-" + steps.name(), RATE + ", " + steps, columns, lines);
  }

  private static Table fairness(int threads, Steps steps) {
    return new Table(
        "matrix",
        "fairness-" + steps.name() + "-" + threads,
        "Fairness, " + threads + " threads, " + steps + ", every wait timed",
        List.of(RATE, "Least served (% of even)", LONGEST_WAIT),
        lines(
            LOCKS,
            Trials.contended("timed", threads, steps),
            Metric.RATE,
            Metric.LEAST_SHARE,
            Metric.LONGEST_WAIT));
  }

  private static Table bytes() {
    return new Table(
        "erasure",
        "bytes",
        "Erased locks with capturing lambdas, and the same locks with no ghost code",
        List.of(RATE, "Bytes per operation"),
        List.of(
            line("SpinLock, erased", Trials.erasure("spinErased"), Metric.RATE, Metric.BYTES),
            line("SpinLock, plain", Trials.erasure("spinPlain"), Metric.RATE, Metric.BYTES),
            line("TicketLock, erased", Trials.erasure("ticketErased"), Metric.RATE, Metric.BYTES),
            line("TicketLock, plain", Trials.erasure("ticketPlain"), Metric.RATE, Metric.BYTES)));
  }

  private static Table modes(String section, String name, String load, Trial trial) {
    List<Line> lines = new ArrayList<>();
    for (Contender lock : OURS) {
      Trial erased = trial.on(lock);
      lines.add(
          new Line(
              lock.label(),
              List.of(
                  new Cell(erased, Metric.RATE),
                  new Cell(erased.in(SITES_OFF), Metric.RATE),
                  new Cell(erased.in(SITES_ON), Metric.RATE),
                  new Cell(erased, Metric.RATE, erased.in(SITES_OFF)),
                  new Cell(erased, Metric.RATE, erased.in(SITES_ON)))));
    }
    List<String> columns =
        List.of(
            "Erased (M/s)",
            "Sites off (M/s)",
            "Sites on (M/s)",
            "Slowdown, sites off",
            "Slowdown, sites on");
    return new Table(section, name, "Checked against erased, " + load, columns, lines);
  }

  private static Table queue(int threads) {
    Trial lockFree = Trial.of(Mpsc.class, "lockFree", threads);
    List<Line> lines = new ArrayList<>();
    lines.add(line("JCTools MpscArrayQueue", lockFree, Metric.RATE));
    lines.addAll(lines(LOCKS, Trial.of(Mpsc.class, "guarded", threads), Metric.RATE));
    String title =
        "A queue with one consumer, " + threads + " threads: lock-free, and under each lock";
    return new Table("matrix", "queue-" + threads, title, List.of("Items (M/s)"), lines);
  }

  private static Table moves(Topology machine) {
    List<Contender> locks = List.of(DROP_IN, TICKET, COHORT, REENTRANT);
    return new Table(
        "cohorts",
        "moves",
        "Moves between " + saturated(machine),
        MOVES_COLUMNS,
        lines(locks, Trials.moves(machine), Metric.MOVES, Metric.RATE, Metric.LONGEST_WAIT));
  }

  private static Table passes(Topology machine) {
    Trial cohort = Trials.moves(machine).on(COHORT);
    List<Line> lines =
        Stream.of(0, 4, 16, 64, 256, 1024)
            .map(
                limit ->
                    line(
                        limit + " passes",
                        cohort.with("passes", limit),
                        Metric.MOVES,
                        Metric.RATE,
                        Metric.LONGEST_WAIT))
            .toList();
    return new Table(
        "matrix", "passes", "CohortLock's pass limit, " + saturated(machine), MOVES_COLUMNS, lines);
  }

  private static String saturated(Topology machine) {
    return Trials.describeCohorts(machine) + ", " + Trials.moves(machine).threads() + " threads";
  }

  private static List<Line> lines(List<Contender> locks, Trial trial, Metric... metrics) {
    return locks.stream().map(lock -> line(lock.label(), trial.on(lock), metrics)).toList();
  }

  private static Line line(String label, Trial trial, Metric... metrics) {
    return new Line(label, Arrays.stream(metrics).map(metric -> new Cell(trial, metric)).toList());
  }
}
