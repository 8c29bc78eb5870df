package org.fuellock.ghost;

import static org.fuellock.ghost.Probe.assertKind;
import static org.fuellock.ghost.Probe.assertMentions;
import static org.fuellock.ghost.ProgressViolation.Kind.DEGREE_ORDER;
import static org.fuellock.testing.Action.unchecked;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;

/** What {@link Ghost#verify} does at the first failure. */
@CheckedOnly
class StoppingTest {
  private final CountDownLatch never = new CountDownLatch(1);
  private final Error failure = new AssertionError("the first failure");

  private static void violate() {
    Ghost.lower(Degree.ZERO, 1, Degree.ZERO);
  }

  private Throwable failureOf(Action main) {
    Throwable thrown = assertThrows(Throwable.class, () -> Ghost.verify(unchecked(main)));
    assertFalse(Thread.interrupted(), "the caller was left interrupted");
    return thrown;
  }

  @Test
  void bodyThatWaitsForAThreadWithAViolationIsFreed() {
    ExecutorService pool = Executors.newCachedThreadPool();
    for (Consumer<Runnable> start :
        List.<Consumer<Runnable>>of(
            Ghost::fork, task -> pool.execute(new FutureTask<>(task, null)))) {
      Throwable thrown =
          failureOf(
              () -> {
                start.accept(StoppingTest::violate);
                never.await();
              });
      assertEquals(List.of(), List.of(assertKind(DEGREE_ORDER, thrown).getSuppressed()));
    }
    pool.shutdown();
  }

  @Test
  void bodyIsFreedThoughItSwallowsInterruptsAndRestoresTheLast() {
    Action main =
        () -> {
          Ghost.fork(
              () -> {
                throw failure;
              });
          for (int i = 0; i < 3; i++) {
            assertThrows(InterruptedException.class, never::await);
          }
          Thread.currentThread().interrupt();
        };
    assertSame(failure, failureOf(main));
  }

  @Test
  void failedBodyStopsItsForksTasksAndThreads() throws Exception {
    ExecutorService older = Executors.newSingleThreadExecutor();
    older.submit(Ghost::current).get();
    CountDownLatch started = new CountDownLatch(3);
    CountDownLatch stopped = new CountDownLatch(3);
    Runnable wait =
        () -> {
          Ghost.current();
          started.countDown();
          assertThrows(InterruptedException.class, never::await);
          stopped.countDown();
        };
    Action main =
        () -> {
          Ghost.fork(wait);
          Ghost.checked(older).execute(wait);
          Actor.start("plain", wait::run);
          started.await();
          throw failure;
        };
    assertSame(failure, failureOf(main));
    stopped.await();
    assertFalse(older.submit(Thread::interrupted).get());
    older.shutdown();
  }

  @Test
  void failureComesBeforeTheViolationsThatItCauses() {
    Action main =
        () -> {
          Signal signal = Ghost.newSignal("after the assertion");
          Ghost.fork(unchecked(() -> Ghost.await(signal, nanos -> false)));
          throw failure;
        };
    assertSame(failure, failureOf(main));
  }

  @Test
  void threadThatWillNotStopIsNamed() {
    Semaphore release = new Semaphore(0);
    List<GhostThread> stubborn = new ArrayList<>();
    Action main =
        () -> {
          stubborn.add(Ghost.fork(release::acquireUninterruptibly));
          throw failure;
        };
    assertSame(failure, failureOf(main));
    release.release();
    assertEquals(1, failure.getSuppressed().length);
    Throwable note = failure.getSuppressed()[0];
    assertEquals(stubborn.get(0) + " would not stop", note.getMessage());
    assertMentions(Arrays.toString(note.getStackTrace()), "acquireUninterruptibly");
  }

  @Test
  void workerIsLeftAloneWhileItRunsTheTaskOfAnother() throws Exception {
    ExecutorService shared = Executors.newSingleThreadExecutor();
    CountDownLatch started = new CountDownLatch(1);
    CountDownLatch testEnded = new CountDownLatch(1);
    FutureTask<?> foreign =
        new FutureTask<>(
            Ghost.task(
                () -> {
                  started.countDown();
                  unchecked(testEnded::await).run();
                }),
            null);
    Action main =
        () -> {
          shared.execute(foreign);
          started.await();
          throw failure;
        };
    assertSame(failure, failureOf(main));
    testEnded.countDown();
    assertNull(foreign.get());
    shared.shutdown();
  }

  @Test
  void interruptEndsTheWaitForForksAndIsKept() {
    Actor caller =
        Actor.start(
            "caller",
            () -> {
              Runnable main =
                  () -> {
                    Ghost.fork(unchecked(never::await));
                    Thread.currentThread().interrupt();
                  };
              Throwable thrown = assertThrows(AssertionError.class, () -> Ghost.verify(main));
              assertMentions(thrown.getMessage(), "Interrupted");
              assertMentions(thrown.getSuppressed()[0].getMessage(), "fork-");
              assertTrue(Thread.interrupted());
            });
    caller.join();
  }

  @Test
  void assertViolationPassesOnOtherFailuresAndFailsWithoutAny() {
    assertKind(DEGREE_ORDER, Ghost.assertViolation(StoppingTest::violate));
    Runnable other =
        () -> {
          throw failure;
        };
    assertSame(failure, assertThrows(Error.class, () -> Ghost.assertViolation(other)));
    assertMentions(
        assertThrows(AssertionError.class, () -> Ghost.assertViolation(() -> {})).getMessage(),
        "there was none");
  }
}
