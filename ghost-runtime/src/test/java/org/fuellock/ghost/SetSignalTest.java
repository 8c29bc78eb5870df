package org.fuellock.ghost;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.fuellock.ghost.Probe.assertKind;
import static org.fuellock.ghost.Probe.assertMentions;
import static org.fuellock.ghost.Probe.assertRefused;
import static org.fuellock.ghost.ProgressViolation.Kind.SIGNAL_ALREADY_SET;
import static org.fuellock.testing.Action.unchecked;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@link Ghost#await} after its signal has been set. A boolean parameter says whether it polls. */
@CheckedOnly
class SetSignalTest {
  /** Stands for a slow machine: it is several times the grace period. */
  private static final long DELAY_MILLIS = 800;

  private final Semaphore permits = new Semaphore(0);
  private final ExecutorService pool = Executors.newSingleThreadExecutor();

  @AfterEach
  void shutDown() {
    pool.shutdownNow();
  }

  private void takePermit(Signal signal, boolean polls) throws InterruptedException {
    Ghost.await(signal, nanos -> permits.tryAcquire(polls ? 0 : nanos, NANOSECONDS));
  }

  @Test
  void futureMayCompleteLongAfterItsTaskSetTheSignal() throws Exception {
    Signal done = Ghost.newSignal("done");
    Runnable task = Ghost.task(done::set, done);
    Future<String> future =
        pool.submit(
            () -> {
              task.run();
              MILLISECONDS.sleep(DELAY_MILLIS);
              return "committed";
            });
    Ghost.await(done, nanos -> future.isDone());
    assertEquals("committed", future.get(0, NANOSECONDS));
  }

  @Test
  void pollingAFutureRaisesNoAlarm() throws InterruptedException {
    ExecutorService checked = Ghost.checked(pool);
    for (int round = 0; round < 2000; round++) {
      Signal done = Ghost.newSignal("done");
      Future<?> future = checked.submit(Ghost.task(done::set, done));
      Ghost.await(done, nanos -> future.isDone());
      assertTrue(future.isDone());
    }
  }

  /** The holder waits with no timeout, as one that had leaked the permit might. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anotherWaiterMayKeepThePermitForLong(boolean polls) {
    CompletableFuture<?> late =
        new CompletableFuture<>().completeOnTimeout("", DELAY_MILLIS, MILLISECONDS);
    Ghost.verify(
        () -> {
          Signal returned = Ghost.newSignal("permit returned");
          for (int i = 0; i < 3; i++) {
            Ghost.fork(
                unchecked(
                    () -> {
                      takePermit(returned, polls);
                      late.get();
                      permits.release();
                    }));
          }
          permits.release();
          returned.set();
        });
    assertEquals(1, permits.availablePermits());
  }

  @Test
  void waiterThatHasWonButNotYetReturnedCounts() {
    Signal free = Ghost.newSignal("free");
    free.set();
    CountDownLatch won = new CountDownLatch(1);
    TimedWait winAndStall =
        nanos -> {
          won.countDown();
          MILLISECONDS.sleep(DELAY_MILLIS);
          return true;
        };
    Ghost.verify(
        unchecked(
            () -> {
              Ghost.fork(
                  unchecked(
                      () -> {
                        Ghost.await(free, winAndStall);
                        permits.release();
                      }));
              won.await();
              takePermit(free, false);
            }));
    assertEquals(0, permits.availablePermits());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void leakedPermitIsReportedToEveryWaiterAndNamesItsTaker(boolean polls) throws Exception {
    Signal free = Ghost.newSignal("free");
    permits.release();
    free.set();
    GhostThread leaker = Ghost.fork(unchecked(() -> takePermit(free, polls)));
    leaker.join();
    List<Actor> waiters =
        Stream.generate(() -> Actor.start("waiter", () -> takePermit(free, polls)))
            .limit(3)
            .toList();
    for (Actor waiter : waiters) {
      String report = assertKind(SIGNAL_ALREADY_SET, waiter.outcome()).getMessage();
      assertMentions(report, leaker.toString(), "it has leaked", "one for each waiter");
    }
  }

  @Test
  void takerThatJoinsTheWaiterCannotHelpIt() {
    Action main =
        () -> {
          Signal free = Ghost.newSignal("free");
          permits.release();
          free.set();
          takePermit(free, false);
          Ghost.fork(unchecked(() -> takePermit(free, false))).join();
        };
    assertKind(SIGNAL_ALREADY_SET, Ghost.assertViolation(unchecked(main)));
  }

  @Test
  void taskThatOnlySetTheSignalIsReportedOnceItsWorkerIsIdle() {
    Signal done = Ghost.newSignal("done");
    pool.execute(Ghost.task(done::set, done));
    String report = assertRefused(SIGNAL_ALREADY_SET, () -> takePermit(done, false)).getMessage();
    assertMentions(report, "no wait for it has succeeded");
    assertFalse(report.contains("leaked"), report);
  }

  @Test
  void ownerThatIsNoTaskIsReportedWhileItLives() {
    try (Puppet owner = Puppet.plain()) {
      Signal done = owner.owe("done");
      owner.run(done::set);
      assertRefused(SIGNAL_ALREADY_SET, () -> takePermit(done, true));
    }
  }
}
