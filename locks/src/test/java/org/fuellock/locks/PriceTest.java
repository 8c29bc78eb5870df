package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.fuellock.locks.Locking.assertFree;
import static org.fuellock.locks.Locking.holding;
import static org.fuellock.locks.Locking.inAnotherThread;
import static org.fuellock.locks.Locking.queue;
import static org.fuellock.locks.Metering.assertViolates;
import static org.fuellock.locks.Metering.drain;
import static org.fuellock.locks.Metering.metered;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.concurrent.locks.Lock;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.locks.Subjects.Subject;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What the methods of {@link Lock} cost a metered thread. */
@CheckedOnly
@ParameterizedClass(name = "{0}")
@MethodSource("org.fuellock.locks.Subjects#library")
class PriceTest {
  private final Lock lock;

  PriceTest(Subject<?> subject) {
    lock = subject.make();
  }

  @ParameterizedTest
  @EnumSource
  void anAcquireAndAReleaseCostOneOperationEach(Take form) {
    assertCosts(
        2,
        () -> {
          form.on(lock);
          lock.unlock();
        });
  }

  @ParameterizedTest
  @EnumSource
  void waitingCostsNoMore(Take form) {
    Action oneHold =
        () -> {
          form.on(lock);
          lock.unlock();
        };
    lock.lock();
    Actor waiter = queue(() -> assertCosts(2, oneHold));
    Locking.nudge(waiter);
    lock.unlock();
    waiter.join();
  }

  @Test
  void anAttemptThatFailsCostsOneOperation() {
    lock.lock();
    inAnotherThread(() -> assertCosts(1, () -> assertFalse(lock.tryLock())));
    inAnotherThread(() -> assertCosts(1, () -> assertFalse(lock.tryLock(1, MILLISECONDS))));
    lock.unlock();
  }

  @Test
  void aConditionWaitCostsAReleaseAndAnAcquire() {
    assertCosts(4, () -> holding(lock, () -> Await.TIMED.on(lock.newCondition(), 1)));
  }

  @Test
  void withoutAnOperationTheLockIsNotTaken() {
    assertViolates(Kind.OUT_OF_FUEL, () -> metered(0, 9, lock::lock));
    assertFree(lock);
  }

  /** Only the spin lock leaves it to its client to pay for a round. */
  private void assertCosts(int operations, Action action) {
    metered(
        10,
        lock instanceof SpinLock ? 1 : 0,
        () -> {
          action.run();
          assertEquals(operations, 10 - drain(Degree.OPERATION));
        });
  }
}
