package org.fuellock.ghost;

import static org.fuellock.ghost.Degree.ZERO;
import static org.fuellock.ghost.Probe.assertKind;
import static org.fuellock.ghost.ProgressViolation.Kind.ABANDONED;
import static org.fuellock.ghost.ProgressViolation.Kind.UNMET_OBLIGATION;
import static org.fuellock.testing.Action.unchecked;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.fuellock.ghost.internal.run.Run;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;

/** The real parts of {@code run}, {@code fork} and {@code task}, which both modes share. */
class RunTest {
  private final RuntimeException first = new IllegalStateException("first");
  private final Error second = new AssertionError("second");
  private final AtomicInteger executions = new AtomicInteger();
  private final CountDownLatch guard = new CountDownLatch(1);

  private static Runnable throwing(Throwable failure) {
    return () -> {
      throw Run.rethrow(failure);
    };
  }

  private void countAfterGate() {
    unchecked(guard::await).run();
    executions.incrementAndGet();
  }

  @Test
  void mainRunsOnTheCallingThread() {
    List<Thread> threads = new ArrayList<>();
    Ghost.run(() -> threads.add(Thread.currentThread()));
    Ghost.run(ZERO, () -> threads.add(Thread.currentThread()));
    assertEquals(Collections.nCopies(2, Thread.currentThread()), threads);
  }

  @Test
  void waitsForForksOfForksThroughAnInterruptWhichItKeeps() {
    Actor runner =
        Actor.start(
            "runner",
            () -> {
              Ghost.run(
                  () -> {
                    Ghost.fork(() -> Ghost.fork(this::countAfterGate));
                    Thread.currentThread().interrupt();
                  });
              assertEquals(1, executions.get());
              assertTrue(Thread.interrupted());
            });
    runner.awaitParked();
    guard.countDown();
    runner.join();
  }

  @Test
  void throwsTheFirstFailureWithTheOthersSuppressedOnceEach() {
    Throwable thrown =
        assertThrows(
            Throwable.class,
            () ->
                Ghost.run(
                    unchecked(
                        () -> {
                          Ghost.fork(throwing(first)).join();
                          Ghost.fork(throwing(second)).join();
                          Ghost.fork(throwing(first)).join();
                          throw second;
                        })));
    assertSame(first, thrown);
    assertArrayEquals(new Throwable[] {second}, thrown.getSuppressed());
  }

  @Test
  void waitsForForksAlthoughMainFailed() {
    Actor runner =
        Actor.start(
            "runner",
            () -> {
              assertSame(
                  first,
                  assertThrows(
                      Throwable.class,
                      () ->
                          Ghost.run(
                              () -> {
                                Ghost.fork(this::countAfterGate);
                                throw first;
                              })));
              assertEquals(1, executions.get());
            });
    runner.awaitParked();
    guard.countDown();
    runner.join();
  }

  @Test
  void checkedExceptionPassesUnwrapped() {
    IOException failure = new IOException();
    assertSame(failure, assertThrows(IOException.class, () -> Ghost.run(throwing(failure))));
  }

  @Test
  void nestedRunKeepsItsOwnForksAndFailures() {
    Throwable thrown =
        assertThrows(
            Throwable.class,
            () ->
                Ghost.run(
                    () -> {
                      assertSame(
                          first,
                          assertThrows(
                              Throwable.class, () -> Ghost.run(() -> Ghost.fork(throwing(first)))));
                      Ghost.fork(throwing(second));
                    }));
    assertSame(second, thrown);
    assertEquals(0, thrown.getSuppressed().length);
  }

  @Test
  void forkFailureGoesToTheUncaughtHandlerOnlyOutsideARun() throws InterruptedException {
    List<Throwable> uncaught = new ArrayList<>();
    Runnable body =
        () -> {
          Thread.currentThread().setUncaughtExceptionHandler((thread, t) -> uncaught.add(t));
          throw first;
        };
    assertThrows(
        IllegalStateException.class, () -> Ghost.run(unchecked(() -> Ghost.fork(body).join())));
    assertEquals(List.of(), uncaught);
    Ghost.fork(body).join();
    assertEquals(List.of(first), uncaught);
  }

  @Test
  void taskFailureGoesToItsCallerAndToTheRun() {
    Throwable thrown =
        assertThrows(
            Throwable.class,
            () ->
                Ghost.run(
                    () ->
                        assertSame(
                            first,
                            Actor.start("worker", Ghost.task(throwing(first))::run).outcome())));
    assertSame(first, thrown);
    assertEquals(0, thrown.getSuppressed().length);
  }

  @Test
  void waitsForATaskWithObligationsThatHasNotStarted() throws Exception {
    CompletableFuture<Runnable> task = new CompletableFuture<>();
    Actor runner =
        Actor.start(
            "runner",
            () -> {
              Ghost.run(
                  () -> {
                    Signal signal = Ghost.newSignal("s");
                    task.complete(
                        Ghost.task(
                            () -> {
                              executions.incrementAndGet();
                              signal.set();
                            },
                            signal));
                  });
              assertEquals(1, executions.get());
            });
    Runnable work = task.get();
    runner.awaitParked();
    work.run();
    runner.join();
  }

  @Test
  void waitsForATaskThatHasStarted() {
    Actor runner =
        Actor.start(
            "runner",
            () -> {
              Ghost.run(
                  () -> Actor.start("worker", Ghost.task(this::countAfterGate)::run).awaitParked());
              assertEquals(1, executions.get());
            });
    runner.awaitParked();
    guard.countDown();
    runner.join();
  }

  @Test
  void doesNotWaitForAnUnstartedTaskWithoutObligations() {
    List<Runnable> tasks = new ArrayList<>();
    Ghost.run(() -> tasks.add(Ghost.task(throwing(first))));
    assertSame(first, assertThrows(Throwable.class, tasks.get(0)::run));
  }

  @Test
  void failedRunDoesNotWaitForATaskThatNobodyWillStart() {
    ExecutorService stopped = Executors.newSingleThreadExecutor();
    stopped.shutdown();
    assertThrows(
        RejectedExecutionException.class,
        () ->
            Ghost.run(
                () -> {
                  Signal signal = Ghost.newSignal("s");
                  stopped.execute(Ghost.task(signal::set, signal));
                }));
  }

  @Test
  void taskCanRunAgainButOnlyTheFirstExecutionHasTheObligations() {
    Ghost.run(
        () -> {
          Signal signal = Ghost.newSignal("s");
          Runnable task =
              Ghost.task(
                  () -> {
                    if (executions.incrementAndGet() == 1) {
                      signal.set();
                    }
                  },
                  signal);
          task.run();
          task.run();
        });
    assertEquals(2, executions.get());
  }

  @Test
  @CheckedOnly
  void ownExceptionComesFirstWithWhatWasLeftSuppressed() {
    Throwable thrown =
        assertThrows(
            Throwable.class,
            () ->
                Ghost.run(
                    () -> {
                      Ghost.newSignal("left");
                      throw first;
                    }));
    assertSame(first, thrown);
    assertEquals(1, thrown.getSuppressed().length);
    assertKind(UNMET_OBLIGATION, thrown.getSuppressed()[0]);
  }

  @Test
  @CheckedOnly
  void failureComesBeforeTheViolationsThatItCauses() {
    Throwable thrown =
        assertThrows(
            Throwable.class,
            () ->
                Ghost.run(
                    unchecked(
                        () -> {
                          Signal signal = Ghost.newSignal("s");
                          Ghost.fork(throwing(first), signal);
                          Ghost.await(signal, nanos -> false);
                        })));
    assertSame(first, thrown);
    assertSame(first, assertKind(ABANDONED, thrown.getSuppressed()[1]).getCause());
  }
}
