package org.fuellock.locks;

import static org.fuellock.locks.Locking.assertFree;
import static org.fuellock.locks.Locking.assertHeld;
import static org.fuellock.locks.Locking.awaiting;
import static org.fuellock.locks.Locking.holding;
import static org.fuellock.locks.Locking.queue;
import static org.fuellock.locks.Metering.assertViolates;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.Signal;
import org.fuellock.locks.Subjects.Subject;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** A release or a condition wait that its ghost code stops costs nobody a lock or a signal. */
@CheckedOnly
@ParameterizedClass(name = "{0}")
@MethodSource("org.fuellock.locks.Subjects#library")
class RefusalTest {
  private final Lock lock;

  RefusalTest(Subject<?> subject) {
    lock = subject.make();
  }

  @AfterEach
  void endsFree() {
    assertFree(lock);
  }

  @Test
  void ghostCodeMayNotUnlock() {
    lock.lock();
    assertViolates(
        Kind.BLOCKING_IN_GHOST_CODE, () -> Ghost.atomic(() -> true, lock::unlock, Aux.NONE));
    assertHeld(lock);
    lock.unlock();
  }

  @Test
  void aWaitThatCannotBePaidForKeepsTheLockAndTakesNoSignal() throws Exception {
    Condition condition = lock.newCondition();
    Ghost.run(
        Degree.of(1),
        () -> {
          Ghost.lower(Degree.of(1), 2, Degree.of(0));
          Ghost.lower(Degree.of(0), 1, Degree.OPERATION);
          lock.lock();
          assertViolates(Kind.OUT_OF_FUEL, () -> Await.UNTIMED.on(condition));
          assertHeld(lock);
          Ghost.lower(Degree.of(0), 1, Degree.OPERATION);
          lock.unlock();
        });
    Actor waiter = awaiting(lock, condition, () -> {});
    holding(lock, condition::signal);
    waiter.join();
  }

  @Test
  void aWaiterThatIsSignalledWhileItsEtaFailsPassesTheSignalOn() {
    Signal signal = Ghost.newSignal("awaited");
    AtomicBoolean armed = new AtomicBoolean();
    Semaphore failing = new Semaphore(0);
    Semaphore signalled = new Semaphore(0);
    Condition condition =
        conditionFor(
            () -> {
              if (armed.get()) {
                failing.release();
                signalled.acquireUninterruptibly();
                throw new ArithmeticException();
              }
              return signal;
            });
    Actor first = awaiting(lock, condition, () -> {});
    Action timedWait = () -> assertTrue(Await.TIMED.on(condition));
    Actor second = queue(() -> holding(lock, timedWait));
    lock.lock();
    armed.set(true);
    failing.acquireUninterruptibly();
    condition.signal();
    signalled.release();
    lock.unlock();
    first.joinThrowing(ArithmeticException.class);
    second.join();
    signal.set();
  }

  private Condition conditionFor(Supplier<Signal> awaited) {
    return lock instanceof AuxLock aux
        ? aux.newCondition(awaited)
        : ((ReentrantCohortLock) lock).newCondition(awaited);
  }
}
