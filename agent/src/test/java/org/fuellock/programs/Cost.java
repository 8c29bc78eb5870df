package org.fuellock.programs;

import com.google.common.util.concurrent.CycleDetectingLockFactory;
import com.google.common.util.concurrent.CycleDetectingLockFactory.Policies;
import java.io.BufferedReader;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.ToLongFunction;

/**
 * Measures what the agent costs, against the same JVM without it: {@code Cost AGENT_JAR [ROW]...}.
 * Runs alternate, and each figure is a median.
 */
public final class Cost {
  private static final int THREADS = 1000;
  private static final int TASKS = 1_000_000;

  private static final int TURNS = 100_000_000;
  private static final String FUEL = "-Dfuellock.fuel=1000000000000";

  /**
   * One comparison.
   *
   * @param peer what runs without the agent, if it is not the same load
   */
  private record Row(String name, String load, String peer, String option, String unit, int runs) {
    Row(String load, String unit, int runs) {
      this(load, load, load, "-Dwatched", unit, runs);
    }

    static Row against(String peer, String load) {
      return new Row(load + "/" + peer, load, peer, "-Dwatched", "ns", 5);
    }

    static Row metered(String load) {
      return new Row(load + "+fuel", load, load, FUEL, "ns a turn", 5);
    }
  }

  private static final List<Row> ROWS =
      List.of(
          new Row("start", "s", 9),
          new Row("idle", "% of a core", 1),
          new Row("heap", "MB more after a million tasks than after 100,000", 1),
          new Row("tasks", "ns a task", 3),
          new Row("forks", "ns a task", 3),
          new Row("monitors", "MB more after a million monitors than after 100,000", 1),
          new Row("lock", "ns", 5),
          new Row("monitor", "ns", 5),
          new Row("monitor2", "ns", 5),
          Row.against("guava", "lock"),
          Row.against("guava2", "lock2"),
          new Row("scramble", "ns a turn", 5),
          new Row("call", "ns a turn", 5),
          new Row("sum", "ns a turn", 5),
          Row.metered("scramble"),
          Row.metered("call"),
          Row.metered("sum"));

  private static final Object LOCK = new Object();

  /** What the idle threads wait on. If nothing else reached it, they would be reported as hung. */
  private static final List<Object> AWAITED = new ArrayList<>();

  private static volatile long sink;

  private Cost() {}

  public static void main(String[] args) throws Exception {
    if (args[0].equals("--child")) {
      System.out.println(measure(args[1]));
      System.exit(0);
    }
    for (Row row : ROWS) {
      if (args.length == 1 || List.of(args).contains(row.name())) {
        double[] plain = new double[row.runs()];
        double[] watched = new double[row.runs()];
        for (int i = 0; i < row.runs(); i++) {
          plain[i] = child(row.peer(), "-Dplain", "-Dplain");
          watched[i] = child(row.load(), "-javaagent:" + args[0], row.option());
        }
        System.out.printf(
            Locale.ROOT,
            "%-14s %8.2f against %8.2f %s; %.2f times%n",
            row.name(),
            median(watched),
            median(plain),
            row.unit(),
            median(watched) / median(plain));
      }
    }
  }

  private static double child(String load, String flag, String option) throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    long start = System.nanoTime();
    Process child =
        new ProcessBuilder(
                java,
                flag,
                // A fresh page of the heap can cost more than all that is measured here.
                "-Xmn32m",
                option,
                "-cp",
                System.getProperty("java.class.path"),
                Cost.class.getName(),
                "--child",
                load)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (BufferedReader out = child.inputReader()) {
      double figure = Double.parseDouble(out.readLine());
      child.waitFor();
      return load.equals("start") ? (System.nanoTime() - start) / 1e9 : figure;
    }
  }

  private static double measure(String row) throws Exception {
    return switch (row) {
      case "idle" -> idle();
      case "heap" -> heap();
      case "tasks" ->
          nanosEach(TASKS / 2, () -> submit(Executors.newFixedThreadPool(2), TASKS / 2));
      case "forks" -> nanosEach(1_664_079, () -> new Fibonacci(29).invoke());
      case "monitors" -> monitors();
      case "lock" -> locks(new ReentrantLock(), null);
      case "lock2" -> locks(new ReentrantLock(), new ReentrantLock());
      case "guava" -> locks(guava(), null);
      case "guava2" -> locks(guava(), guava());
      case "monitor" -> nanosEach(5 * TASKS, () -> enter(TASKS * 5, LOCK, null));
      case "monitor2" -> nanosEach(5 * TASKS, () -> enter(TASKS * 5, LOCK, Cost.class));
      case "scramble" -> turns(counted -> counted.scramble(TURNS / 1000));
      case "call" -> turns(counted -> counted.call(TURNS / 1000));
      case "sum" -> {
        int[] numbers = new Random(1).ints(TURNS / 1000).toArray();
        yield turns(counted -> Counted.sum(numbers));
      }
      default -> 0;
    };
  }

  /** A quarter of the threads each: idle workers, parked, in {@code wait}, and asleep. */
  private static double idle() throws Exception {
    ((ThreadPoolExecutor) Executors.newFixedThreadPool(THREADS / 4)).prestartAllCoreThreads();
    for (int i = 0; i < THREADS / 4; i++) {
      Object monitor = new Object();
      CountDownLatch latch = new CountDownLatch(1);
      AWAITED.add(List.of(monitor, latch));
      Kit.start("parked", latch::await);
      Kit.start("asleep", () -> Thread.sleep(Long.MAX_VALUE));
      Kit.start(
          "waiting",
          () -> {
            synchronized (monitor) {
              monitor.wait();
            }
          });
    }
    Thread.sleep(10_000);
    Duration before = cpuTime();
    long start = System.nanoTime();
    Thread.sleep(15_000);
    return 100.0 * cpuTime().minus(before).toNanos() / (System.nanoTime() - start);
  }

  private static double heap() throws Exception {
    submit(Executors.newFixedThreadPool(2), TASKS / 10);
    long before = liveBytes();
    submit(Executors.newFixedThreadPool(2), TASKS - TASKS / 10);
    return (liveBytes() - before) / 1e6;
  }

  private static void submit(ExecutorService pool, int tasks) throws Exception {
    for (int i = 1; i <= tasks; i++) {
      Future<?> future =
          i % 2 == 0 ? pool.submit(() -> {}) : CompletableFuture.runAsync(() -> {}, pool);
      if (i % 1000 == 0) {
        future.get();
      }
    }
    pool.shutdown();
  }

  private static Lock guava() {
    return CycleDetectingLockFactory.newInstance(Policies.THROW).newReentrantLock("peer");
  }

  private static double locks(Lock outer, Lock inner) throws Exception {
    return nanosEach(
        5 * TASKS,
        () -> {
          for (int i = 0; i < 5 * TASKS; i++) {
            nest(outer, inner);
          }
        });
  }

  private static void nest(Lock outer, Lock inner) {
    outer.lock();
    if (inner != null) {
      inner.lock();
      inner.unlock();
    }
    outer.unlock();
  }

  /** The read of a volatile field keeps the JIT from merging the blocks. */
  private static void enter(int times, Object outer, Object inner) {
    for (int i = 0; i < times && sink == 0; i++) {
      synchronized (outer) {
        if (inner != null) {
          synchronized (inner) {
          }
        }
      }
    }
  }

  /** Each is entered once, inside one that lives on. */
  private static double monitors() {
    long before = 0;
    for (int i = 0; i < TASKS; i++) {
      enter(1, LOCK, new Object());
      before = i == TASKS / 10 ? liveBytes() : before;
    }
    return (liveBytes() - before) / 1e6;
  }

  private static double turns(ToLongFunction<Counted> loop) throws Exception {
    Counted counted = new Counted();
    return nanosEach(
        TURNS,
        () -> {
          for (int i = 0; i < 1000; i++) {
            sink = loop.applyAsLong(counted);
          }
        });
  }

  @SuppressWarnings("serial")
  private static final class Fibonacci extends RecursiveTask<Integer> {
    private final int n;

    Fibonacci(int n) {
      this.n = n;
    }

    @Override
    protected Integer compute() {
      if (n < 2) {
        return n;
      }
      Fibonacci forked = new Fibonacci(n - 1);
      forked.fork();
      return new Fibonacci(n - 2).invoke() + forked.join();
    }
  }

  private static double nanosEach(int count, Kit.Body work) throws Exception {
    work.run();
    work.run();
    long start = System.nanoTime();
    work.run();
    return (double) (System.nanoTime() - start) / count;
  }

  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  private static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static double median(double[] figures) {
    Arrays.sort(figures);
    return figures[figures.length / 2];
  }
}
