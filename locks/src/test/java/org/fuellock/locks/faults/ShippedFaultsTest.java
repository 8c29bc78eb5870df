package org.fuellock.locks.faults;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.fuellock.testing.Actor;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Faults that other lock libraries have shipped. */
class ShippedFaultsTest {
  @ParameterizedTest
  @EnumSource
  void aFailedTryLockChangesNothing(Specimen specimen) {
    Lock lock = specimen.newLock();
    lock.lock();
    for (int cohort = 0; cohort < Specimen.COHORT_COUNT; cohort++) {
      Probes.asStranger(
          cohort,
          () -> {
            for (int i = 0; i < 100; i++) {
              assertFalse(lock.tryLock());
              assertFalse(lock.tryLock(0, NANOSECONDS));
            }
          });
    }
    Probes.assertNobodyQueued(lock);
    lock.unlock();
    Probes.assertSound(lock);
  }

  @ParameterizedTest
  @EnumSource
  void lockSleepsThroughInterruptsAndKeepsThem(Specimen specimen) {
    Lock lock = specimen.newLock();
    for (int cohort = 0; cohort < 2; cohort++) {
      lock.lock();
      Actor waiter =
          Probes.start(
              "waiter",
              cohort,
              () -> {
                Thread.currentThread().interrupt();
                lock.lock();
                lock.unlock();
                assertTrue(Thread.interrupted(), "the interrupt was lost");
              });
      interruptAndSeeItSleep(waiter);
      lock.unlock();
      waiter.join();
    }
  }

  @ParameterizedTest
  @EnumSource
  void awaitUninterruptiblySleepsThroughInterruptsAndKeepsThem(Specimen specimen) {
    Lock lock = specimen.newLock();
    Condition condition = lock.newCondition();
    AtomicBoolean ready = new AtomicBoolean();
    Actor waiter =
        Actor.start(
            "waiter",
            () -> {
              lock.lock();
              while (!ready.get()) {
                condition.awaitUninterruptibly();
              }
              lock.unlock();
              assertTrue(Thread.interrupted(), "the interrupt was lost");
            });
    interruptAndSeeItSleep(waiter);
    lock.lock();
    ready.set(true);
    condition.signal();
    interruptAndSeeItSleep(waiter);
    lock.unlock();
    waiter.join();
  }

  /** With the flag set, parking returns at once. So a waiter that sleeps has put the flag aside. */
  private static void interruptAndSeeItSleep(Actor waiter) {
    waiter.awaitParked().thread().interrupt();
    Actor.until(() -> !waiter.thread().isInterrupted());
    waiter.awaitParked();
  }

  @ParameterizedTest
  @EnumSource
  void manyShortTimedAttemptsDoNotClogTheQueue(Specimen specimen) {
    Lock lock = specimen.newLock();
    lock.lock();
    List<Actor> patient = new ArrayList<>();
    for (int wave = 0; wave < 2; wave++) {
      List<Actor> hasty = new ArrayList<>();
      for (int i = 0; i < 8; i++) {
        hasty.add(
            Probes.start(
                "hasty " + i,
                i % 2,
                () -> {
                  for (int attempt = 0; attempt < 250; attempt++) {
                    assertFalse(lock.tryLock(1 + 20 * attempt, NANOSECONDS));
                  }
                }));
      }
      patient.add(Probes.queueOn(lock, wave));
      hasty.forEach(Actor::join);
    }
    lock.unlock();
    patient.forEach(Actor::join);
    Probes.assertSound(lock);
  }

  /** {@link ThrowingGhostCodeTest} has the errors of checked mode. */
  @ParameterizedTest
  @EnumSource
  @ErasedOnly
  @EnabledForJreRange(max = JRE.JAVA_19)
  void anErrorWhileQueuedLeavesTheQueue(Specimen specimen) throws InterruptedException {
    Lock lock = specimen.newLock();
    for (int cohort = 0; cohort < 2; cohort++) {
      for (boolean atFront : new boolean[] {true, false}) {
        lock.lock();
        List<Actor> others = new ArrayList<>();
        if (!atFront) {
          others.add(Probes.queueOn(lock, cohort));
        }
        Victim victim = Victim.parkedIn(cohort, lock::lockInterruptibly);
        others.add(Probes.queueOn(lock, cohort));
        victim.strike();
        victim.assertThrewTheError();
        lock.unlock();
        others.forEach(Actor::join);
        Probes.assertSound(lock);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  @ErasedOnly
  @EnabledForJreRange(max = JRE.JAVA_19)
  void anErrorInAwaitStillRetakesTheLock(Specimen specimen) throws InterruptedException {
    Lock lock = specimen.newLock();
    Condition condition = lock.newCondition();
    AtomicBoolean released = new AtomicBoolean();
    Victim victim =
        Victim.parkedIn(
            1,
            () -> {
              lock.lock();
              try {
                while (true) {
                  condition.await();
                }
              } finally {
                Thread.interrupted(); // Stopping a thread also interrupts it.
                assertTrue(released.get(), "await threw while another thread held the lock");
                Probes.asStranger(0, () -> assertFalse(lock.tryLock()));
                lock.unlock();
              }
            });
    lock.lock();
    victim.strike();
    released.set(true);
    lock.unlock();
    victim.assertThrewTheError();
    Probes.assertSound(lock);
  }

  /** The holder goes on only when every waiter has had a carrier, and then needs one itself. */
  @ParameterizedTest
  @EnumSource
  @EnabledForJreRange(min = JRE.JAVA_21)
  void waitingVirtualThreadsLeaveTheHolderACarrier(Specimen specimen) throws Exception {
    Lock lock = specimen.newLock();
    int waiters = 8 * Runtime.getRuntime().availableProcessors();
    CountDownLatch started = new CountDownLatch(waiters);
    ExecutorService virtual =
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    List<Future<?>> visits = new ArrayList<>();
    Callable<Void> holder =
        () -> {
          lock.lock();
          for (int i = 0; i < waiters; i++) {
            visits.add(
                virtual.submit(
                    () -> {
                      started.countDown();
                      lock.lock();
                      Thread.yield();
                      lock.unlock();
                    }));
          }
          started.await();
          lock.unlock();
          return null;
        };
    virtual.submit(holder).get();
    for (Future<?> visit : visits) {
      visit.get();
    }
    virtual.shutdown();
    Probes.assertSound(lock);
  }
}
