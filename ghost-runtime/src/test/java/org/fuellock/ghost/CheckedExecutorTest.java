package org.fuellock.ghost;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.fuellock.ghost.Probe.assertKind;
import static org.fuellock.ghost.ProgressViolation.Kind.UNMET_OBLIGATION;
import static org.fuellock.testing.Action.unchecked;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckedExecutorTest {
  private final ExecutorService pool = Executors.newSingleThreadExecutor();
  private final ExecutorService checked = Ghost.checked(pool);

  @AfterEach
  void shutDown() {
    pool.shutdownNow();
  }

  @Test
  void resultsAndExceptionsPassThrough() throws Exception {
    List<Callable<Integer>> tasks = List.of(() -> 1, () -> 2);
    assertEquals(1, checked.submit(tasks.get(0)).get());
    assertEquals("given", checked.submit(() -> {}, "given").get());
    assertEquals(2, checked.invokeAll(tasks).get(1).get());
    assertEquals(2, checked.invokeAll(tasks, 1, MINUTES).get(1).get());
    assertEquals(2, checked.invokeAny(tasks.subList(1, 2)));
    assertEquals(2, checked.invokeAny(tasks.subList(1, 2), 1, MINUTES));
    IOException failure = new IOException();
    Callable<Integer> failing =
        () -> {
          throw failure;
        };
    Ghost.run(() -> assertSame(failure, causeOf(() -> checked.submit(failing).get())));
  }

  @Test
  void nullTaskIsRefusedAtOnce() {
    assertThrows(NullPointerException.class, () -> checked.execute(null));
    assertThrows(NullPointerException.class, () -> checked.submit((Callable<?>) null).get());
  }

  @Test
  void lifeCycleIsThatOfThePool() throws Exception {
    CountDownLatch started = new CountDownLatch(1);
    Future<?> blocker =
        checked.submit(
            () -> {
              started.countDown();
              return new CountDownLatch(1).await(1, MINUTES);
            });
    checked.execute(() -> {});
    started.await();
    assertFalse(checked.isShutdown());
    checked.shutdown();
    assertTrue(checked.isShutdown());
    assertThrows(RejectedExecutionException.class, () -> checked.execute(() -> {}));
    assertFalse(checked.isTerminated());
    assertFalse(checked.awaitTermination(0, MINUTES));
    assertEquals(1, checked.shutdownNow().size());
    assertTrue(checked.awaitTermination(1, MINUTES));
    assertTrue(checked.isTerminated());
    assertInstanceOf(InterruptedException.class, causeOf(blocker::get));
  }

  @Test
  @CheckedOnly
  void leakFailsTheFutureHoweverTheTaskWasSubmitted() throws Exception {
    Runnable leak = () -> Ghost.newSignal("leaked");
    List<Callable<Object>> leaks = List.of(Executors.callable(leak));
    for (Executable submission :
        List.<Executable>of(
            () -> checked.submit(leak).get(),
            () -> checked.submit(leak, "result").get(),
            () -> checked.submit(leaks.get(0)).get(),
            () -> checked.invokeAll(leaks).get(0).get(),
            () -> checked.invokeAll(leaks, 1, MINUTES).get(0).get(),
            () -> checked.invokeAny(leaks),
            () -> checked.invokeAny(leaks, 1, MINUTES))) {
      assertKind(UNMET_OBLIGATION, causeOf(submission));
    }
    assertEquals(List.of(), checked.submit(() -> Probe.owed(Ghost.current())).get());
  }

  @Test
  @CheckedOnly
  void leakOfAnExecutedTaskGoesToTheUncaughtHandler() throws Exception {
    CompletableFuture<Throwable> uncaught = new CompletableFuture<>();
    checked.execute(
        () -> {
          Thread.currentThread().setUncaughtExceptionHandler((thread, t) -> uncaught.complete(t));
          Ghost.newSignal("leaked");
        });
    assertKind(UNMET_OBLIGATION, uncaught.get());
  }

  @Test
  @CheckedOnly
  void taskMayWaitForTheCallerOfTheRunThatSubmittedIt() throws Exception {
    Signal signal = Ghost.newSignal("owed by the caller");
    AtomicInteger attempts = new AtomicInteger();
    List<Future<?>> futures = new ArrayList<>();
    Ghost.run(
        () ->
            futures.add(
                checked.submit(
                    unchecked(
                        () -> Ghost.await(signal, nanos -> attempts.incrementAndGet() == 10)))));
    try {
      assertNull(futures.get(0).get());
    } finally {
      signal.set();
    }
  }

  private record Job(int rank, List<Integer> log) implements Runnable, Comparable<Job> {
    @Override
    public void run() {
      log.add(rank);
    }

    @Override
    public int compareTo(Job other) {
      return Integer.compare(rank, other.rank);
    }
  }

  private static ExecutorService priorityPool(Comparator<Runnable> order) {
    return Ghost.checked(
        new ThreadPoolExecutor(1, 1, 0, MINUTES, new PriorityBlockingQueue<>(3, order)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void priorityPoolKeepsItsOrder(boolean byComparator) throws Exception {
    ExecutorService ranked =
        priorityPool(byComparator ? Comparator.comparing(task -> ((Job) task).rank()) : null);
    CountDownLatch queued = new CountDownLatch(1);
    List<Integer> log = new ArrayList<>();
    ranked.execute(unchecked(queued::await));
    List.of(2, 3, 1).forEach(rank -> ranked.execute(new Job(rank, log)));
    queued.countDown();
    ranked.shutdown();
    assertTrue(ranked.awaitTermination(1, MINUTES));
    assertEquals(List.of(1, 2, 3), log);
  }

  @Test
  @CheckedOnly
  void comparableTaskIsStillChecked() {
    ExecutorService ranked = priorityPool(null);
    CountDownLatch ended = new CountDownLatch(1);
    class Leak implements Runnable, Comparable<Leak> {
      @Override
      public void run() {
        Thread.currentThread().setUncaughtExceptionHandler((thread, t) -> ended.countDown());
        Ghost.newSignal("leaked");
      }

      @Override
      public int compareTo(Leak other) {
        return 0;
      }
    }
    Runnable submit =
        () -> {
          ranked.execute(new Leak());
          unchecked(ended::await).run();
        };
    assertKind(UNMET_OBLIGATION, Ghost.assertViolation(submit));
    ranked.shutdown();
  }

  @Test
  void shutdownNowReturnsWhatThePoolWould() {
    Runnable task = () -> {};
    Future<?> unused = checked.submit(unchecked(new CountDownLatch(1)::await));
    checked.execute(task);
    Future<?> future = checked.submit(task);
    assertEquals(List.of(task, future), checked.shutdownNow());
  }

  @Test
  void viewCanBeClosedIfAndOnlyIfThePoolCan() throws Exception {
    boolean hasClose =
        Stream.of(checked.getClass().getMethods()).anyMatch(m -> m.getName().equals("close"));
    assertEquals(pool instanceof AutoCloseable, hasClose);
    if (Ghost.checked(ForkJoinPool.commonPool()) instanceof AutoCloseable common) {
      common.close();
      ((AutoCloseable) checked).close();
      assertTrue(pool.isTerminated());
    }
  }

  @Test
  @CheckedOnly
  void eachScheduledExecutionIsChecked() throws Exception {
    ScheduledExecutorService timer = Ghost.checked(Executors.newScheduledThreadPool(1));
    AtomicInteger executions = new AtomicInteger();
    Runnable leaksEveryThirdTime =
        () -> {
          if (executions.incrementAndGet() % 3 == 0) {
            Ghost.newSignal("leaked");
          }
        };
    assertKind(
        UNMET_OBLIGATION,
        causeOf(timer.scheduleAtFixedRate(leaksEveryThirdTime, 0, 1, TimeUnit.MILLISECONDS)::get));
    assertKind(
        UNMET_OBLIGATION,
        causeOf(
            timer.scheduleWithFixedDelay(leaksEveryThirdTime, 0, 1, TimeUnit.MILLISECONDS)::get));
    assertEquals(6, timer.schedule(executions::get, 0, MINUTES).get());
    assertKind(
        UNMET_OBLIGATION,
        causeOf(timer.schedule(() -> Ghost.newSignal("leaked"), 0, MINUTES)::get));
    assertInstanceOf(ScheduledExecutorService.class, Ghost.checked((ExecutorService) timer));
    timer.shutdown();
  }

  private static Throwable causeOf(Executable get) {
    return assertThrows(ExecutionException.class, get).getCause();
  }
}
