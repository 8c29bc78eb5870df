package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.fuellock.locks.Locking.assertFree;
import static org.fuellock.locks.Locking.assertHeld;
import static org.fuellock.locks.Locking.awaiting;
import static org.fuellock.locks.Locking.holding;
import static org.fuellock.locks.Locking.inAnotherThread;
import static org.fuellock.locks.Locking.inParallel;
import static org.fuellock.locks.Locking.queue;
import static org.fuellock.locks.Locking.queueIn;
import static org.fuellock.locks.Metering.assertViolates;
import static org.fuellock.locks.Metering.assertViolation;
import static org.fuellock.locks.Metering.drain;
import static org.fuellock.locks.Metering.metered;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.Signal;
import org.fuellock.locks.Subjects.Subject;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When, how often and as whom a lock runs its client's ghost code. */
@ParameterizedClass(name = "{0}")
@MethodSource("org.fuellock.locks.Subjects#aux")
class AuxLockTest {
  private static final Aux NEVER = () -> fail("this ghost code must not run");

  private final AuxLock lock;
  private final Client client;
  private final RuntimeException failure = new RuntimeException("from ghost code");
  private final Aux throwing =
      () -> {
        throw failure;
      };

  AuxLockTest(Subject<? extends AuxLock> subject) {
    lock = subject.make();
    client = new Client(lock);
  }

  @AfterEach
  void endsFree() {
    assertFree(lock);
  }

  @Test
  @CheckedOnly
  void everyFormRunsKappaOnceAndNoEtaOnAFreeLock() throws Exception {
    lock.acquire(NEVER, client::acquired);
    client.release();
    lock.acquireInterruptibly(NEVER, client::acquired);
    client.release();
    assertTrue(lock.tryAcquire(client::acquired));
    client.release();
    assertTrue(lock.tryAcquire(NEVER, client::acquired, 0, SECONDS));
    client.release();
    assertEquals(4, client.holds.get());
  }

  @Test
  @CheckedOnly
  void ghostHoldsMatchRealOnesUnderContention() {
    AtomicInteger holds = new AtomicInteger();
    inParallel(
        6,
        () -> {
          for (int i = 0; i < 100; i++) {
            client.hold(Thread::yield);
            holds.incrementAndGet();
            if (lock.tryAcquire(client::eta, client::acquired, i % 10 * 10L, MICROSECONDS)) {
              holds.incrementAndGet();
              client.release();
            }
          }
        });
    assertEquals(holds.get(), client.holds.get());
  }

  @Test
  @ErasedOnly
  void noGhostCodeRunsErased() throws Exception {
    lock.acquire(NEVER, NEVER);
    assertFalse(lock.tryAcquire(NEVER));
    assertFalse(lock.tryAcquire(NEVER, NEVER, 1, MILLISECONDS));
    Actor waiter =
        queue(
            () -> {
              lock.acquireInterruptibly(NEVER, NEVER);
              lock.release(NEVER);
            });
    lock.release(NEVER);
    waiter.join();
    Condition condition = lock.newCondition(() -> fail("the supplier is ghost code"));
    Actor sleeper = awaiting(lock, condition, () -> {});
    holding(lock, condition::signal);
    sleeper.join();
  }

  @Test
  void aWaiterThatTimesOutRunsNoKappaAndNeedsNoFuelFromEta() throws Exception {
    Action tries =
        () -> {
          assertFalse(lock.tryAcquire(NEVER));
          assertFalse(lock.tryAcquire(Aux.NONE, NEVER, -1, SECONDS));
          assertFalse(lock.tryAcquire(Aux.NONE, NEVER, 2, MILLISECONDS));
        };
    client.hold(() -> inAnotherThread(() -> metered(3, 0, tries)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anInterruptedWaiterRunsEtaButNoKappa(boolean timed) throws Exception {
    AtomicInteger turns = new AtomicInteger();
    Aux eta =
        () -> {
          client.eta();
          turns.incrementAndGet();
        };
    Action acquire =
        timed
            ? () -> lock.tryAcquire(eta, NEVER, 1, DAYS)
            : () -> lock.acquireInterruptibly(eta, NEVER);
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, acquire::run);
    client.hold(
        () -> {
          Actor waiter = queue(acquire);
          waiter.thread().interrupt();
          waiter.joinThrowing(InterruptedException.class);
        });
    assertEquals(Ghost.ENABLED, turns.get() > 0);
  }

  @Test
  @CheckedOnly
  void aThrowingKappaLeavesAFreeLockFree() {
    assertSame(failure, assertThrows(RuntimeException.class, () -> lock.acquire(NEVER, throwing)));
    assertSame(failure, assertThrows(RuntimeException.class, () -> lock.tryAcquire(throwing)));
  }

  @ParameterizedTest
  @CheckedOnly
  @ValueSource(ints = {0, 1})
  void aWaitersKappaThrowsInTheWaiterAndStrandsNobody(int cohort) {
    Subjects.moveTo(0);
    client.acquire();
    Actor thrower = queueIn(cohort, () -> lock.acquire(client::eta, throwing));
    Actor behind = queueIn(cohort, () -> metered(2, 2, () -> client.hold(() -> {})));
    client.release();
    assertSame(failure, thrower.outcome());
    behind.join();
  }

  @Test
  @CheckedOnly
  void aThrowingEtaLeavesTheQueue() {
    client.acquire();
    assertSame(failure, Actor.start("thrower", () -> lock.acquire(throwing, NEVER)).outcome());
    Actor behind = queue(() -> client.hold(() -> {}));
    client.release();
    behind.join();
  }

  @Test
  @CheckedOnly
  void aThrowingKappaStillReleases() {
    lock.acquire(NEVER, Aux.NONE);
    assertSame(failure, assertThrows(RuntimeException.class, () -> lock.release(throwing)));
  }

  @Test
  @CheckedOnly
  void ghostCodeMayNotLock() {
    Aux locking = new TicketLock()::lock;
    assertViolates(Kind.BLOCKING_IN_GHOST_CODE, () -> lock.acquire(NEVER, locking));
  }

  @Test
  void anotherThreadMayRelease() {
    inAnotherThread(() -> lock.acquire(NEVER, Aux.NONE));
    assertHeld(lock);
    lock.release(Aux.NONE);
  }

  @Test
  void theObligationLetsAnotherThreadUnlock() {
    Ghost.run(
        () -> {
          lock.lock();
          Runnable unlock = Ghost.task(lock::unlock, lock.obligation());
          Actor waiter = queue(() -> holding(lock, () -> {}));
          inAnotherThread(unlock::run);
          waiter.join();
        });
  }

  @Test
  @CheckedOnly
  void withoutTheObligationAnotherThreadMayNotUnlock() {
    lock.lock();
    assertViolation(Kind.NOT_OWNER, Actor.start("other", lock::unlock).outcome());
    assertHeld(lock);
    lock.unlock();
  }

  @Test
  @CheckedOnly
  void eachClassicHoldHasItsOwnObligation() throws Exception {
    assertThrows(IllegalStateException.class, lock::obligation);
    client.hold(() -> assertThrows(IllegalStateException.class, lock::obligation));
    lock.lock();
    Signal first = lock.obligation();
    assertSame(first, lock.obligation());
    lock.unlock();
    assertViolates(Kind.SIGNAL_ALREADY_SET, first::set);
    holding(lock, () -> assertNotSame(first, lock.obligation()));
  }

  @Test
  void itIsNotReentrant() throws Exception {
    holding(lock, () -> assertFalse(lock.tryLock()));
  }

  @Test
  void badInputChangesNeitherTheLockNorTheFuel() {
    metered(
        3,
        0,
        () -> {
          assertRefusesNull("eta", () -> lock.acquire(null, NEVER));
          assertRefusesNull("kappa", () -> lock.acquire(NEVER, null));
          assertRefusesNull("eta", () -> lock.acquireInterruptibly(null, NEVER));
          assertRefusesNull("kappa", () -> lock.tryAcquire(null));
          assertRefusesNull("kappa", () -> lock.tryAcquire(NEVER, null, 1, SECONDS));
          assertRefusesNull("unit", () -> lock.tryAcquire(NEVER, NEVER, 1, null));
          assertRefusesNull("awaited", () -> lock.newCondition(null));
          Exception free =
              assertThrows(IllegalMonitorStateException.class, () -> lock.release(NEVER));
          assertTrue(free.getMessage().contains("not locked"), free::getMessage);
          assertThrows(IllegalMonitorStateException.class, lock::unlock);
          client.hold(
              () -> {
                assertRefusesNull("kappa", () -> lock.release(null));
                assertHeld(lock);
              });
          if (Ghost.ENABLED) {
            assertEquals(1, drain(Degree.OPERATION));
          }
        });
  }

  @Test
  void toStringTellsTheState() throws Exception {
    holding(lock, () -> assertTrue(lock.toString().endsWith("[Locked]"), lock::toString));
    assertTrue(lock.toString().endsWith("[Unlocked]"), lock::toString);
  }

  private static void assertRefusesNull(String name, Executable call) {
    assertEquals(name, assertThrows(NullPointerException.class, call).getMessage());
  }
}
