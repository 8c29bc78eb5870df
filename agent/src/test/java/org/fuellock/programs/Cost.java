package org.fuellock.programs;

import java.io.BufferedReader;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Measures what the agent costs, against the same JVM without it: {@code Cost AGENT_JAR [ROW]...}.
 * Runs alternate, and each figure is a median.
 */
public final class Cost {
  private static final int THREADS = 1000;
  private static final int TASKS = 1_000_000;

  private record Row(String name, String unit, int runs) {}

  private static final List<Row> ROWS =
      List.of(
          new Row("start", "s", 9),
          new Row("idle", "% of a core", 1),
          new Row("heap", "MB more after a million tasks than after 100,000", 1),
          new Row("tasks", "ns a task", 3),
          new Row("forks", "ns a task", 3),
          new Row("lock", "ns", 3));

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
          plain[i] = child(row, "-Dplain");
          watched[i] = child(row, "-javaagent:" + args[0]);
        }
        System.out.printf(
            Locale.ROOT,
            "%-6s %8.2f against %8.2f %s%n",
            row.name(),
            median(watched),
            median(plain),
            row.unit());
      }
    }
  }

  private static double child(Row row, String flag) throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    long start = System.nanoTime();
    Process child =
        new ProcessBuilder(
                java,
                flag,
                "-cp",
                System.getProperty("java.class.path"),
                Cost.class.getName(),
                "--child",
                row.name())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (BufferedReader out = child.inputReader()) {
      double figure = Double.parseDouble(out.readLine());
      child.waitFor();
      return row.name().equals("start") ? (System.nanoTime() - start) / 1e9 : figure;
    }
  }

  private static double measure(String row) throws Exception {
    return switch (row) {
      case "idle" -> idle();
      case "heap" -> heap();
      case "tasks" ->
          nanosEach(TASKS / 2, () -> submit(Executors.newFixedThreadPool(2), TASKS / 2));
      case "forks" -> nanosEach(1_664_079, () -> new Fibonacci(29).invoke());
      case "lock" -> nanosEach(5 * TASKS, Cost::lock);
      default -> 0;
    };
  }

  /** A quarter of the threads each: idle workers, parked, in {@code wait}, and asleep. */
  private static double idle() throws Exception {
    ((ThreadPoolExecutor) Executors.newFixedThreadPool(THREADS / 4)).prestartAllCoreThreads();
    for (int i = 0; i < THREADS / 4; i++) {
      Object monitor = new Object();
      Kit.start("parked", new CountDownLatch(1)::await);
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

  private static void lock() {
    Lock lock = new ReentrantLock();
    for (int i = 0; i < 5 * TASKS; i++) {
      lock.lock();
      lock.unlock();
    }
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
