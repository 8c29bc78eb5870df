package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.fuellock.locks.Locking.assertFree;
import static org.fuellock.locks.Locking.assertHeld;
import static org.fuellock.locks.Locking.holding;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.fuellock.locks.Subjects.Subject;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@link Lock} and {@link Condition} promise holds whatever a thread's class overrides. */
@ParameterizedClass(name = "{0}")
@MethodSource("org.fuellock.locks.Subjects#all")
class ThreadSubclassTest {
  private final Lock lock;
  private final Condition condition;

  ThreadSubclassTest(Subject<?> subject) {
    lock = subject.make();
    condition = lock.newCondition();
  }

  @AfterEach
  void endsFree() {
    assertFree(lock);
  }

  @ParameterizedTest
  @EnumSource(names = "LOCK", mode = EnumSource.Mode.EXCLUDE)
  void anInterruptEndsTheWaitWithNoCallOfAnOverride(Take form) throws Exception {
    for (boolean claimsInterrupt : new boolean[] {false, true}) {
      lock.lock();
      Odd waiter = new Odd(() -> assertThrows(InterruptedException.class, () -> form.on(lock)));
      waiter.claimsInterrupt = claimsInterrupt;
      waiter.startWaiting().reallyInterrupt();
      waiter.finish();
      assertEquals(0, waiter.interruptCalls.get());
      lock.unlock();
    }
  }

  @ParameterizedTest
  @EnumSource(names = "LOCK", mode = EnumSource.Mode.EXCLUDE)
  void anInterruptThatRacesWithTheReleaseIsThrownOrLeftSet(Take form) throws Exception {
    for (int round = 0; round < 20; round++) {
      lock.lock();
      Odd waiter =
          new Odd(
              () -> {
                try {
                  form.on(lock);
                } catch (InterruptedException e) {
                  return;
                }
                assertTrue(Thread.interrupted());
                assertHeld(lock);
                lock.unlock();
              });
      waiter.startWaiting().reallyInterrupt();
      lock.unlock();
      waiter.finish();
      assertEquals(0, waiter.interruptCalls.get());
    }
  }

  @Test
  void aClaimedInterruptDoesNotEndATimedWait() throws Exception {
    Odd waiter =
        new Odd(
            () -> {
              long start = System.nanoTime();
              assertFalse(lock.tryLock(5, MILLISECONDS));
              assertTrue(System.nanoTime() - start >= MILLISECONDS.toNanos(5));
            });
    waiter.claimsInterrupt = true;
    lock.lock();
    waiter.start();
    waiter.finish();
    lock.unlock();
  }

  @ParameterizedTest
  @EnumSource(names = "UNINTERRUPTIBLY", mode = EnumSource.Mode.EXCLUDE)
  void anInterruptEndsAConditionWaitWithTheLockBack(Await form) throws Exception {
    Action waits =
        () -> {
          assertThrows(InterruptedException.class, () -> form.on(condition));
          assertHeld(lock);
        };
    Odd waiter = new Odd(() -> holding(lock, waits));
    // The JDK's own untimed wait asks isInterrupted, and misses an interrupt that it hides.
    waiter.honest = lock instanceof ReentrantLock;
    waiter.startWaiting().reallyInterrupt();
    waiter.finish();
    assertEquals(0, waiter.interruptCalls.get());
  }

  /** Setting the flag again takes the override, which must find the lock in order. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anUninterruptibleWaitCallsTheOverrideOnceAndLast(boolean onCondition) throws Exception {
    RuntimeException refusal = new UnsupportedOperationException();
    Action waits = onCondition ? () -> Await.UNINTERRUPTIBLY.on(condition) : lock::lock;
    Odd waiter =
        new Odd(
            () -> {
              if (onCondition) {
                lock.lock();
              }
              ((Odd) Thread.currentThread()).reallyInterrupt();
              assertSame(refusal, assertThrows(RuntimeException.class, waits::run));
              assertHeld(lock);
              lock.unlock();
            });
    waiter.refusal = refusal;
    if (!onCondition) {
      lock.lock();
    }
    waiter.startWaiting();
    Actor.until(() -> !waiter.isReallyInterrupted());
    if (onCondition) {
      holding(lock, condition::signal);
    } else {
      lock.unlock();
    }
    waiter.finish();
    assertEquals(1, waiter.interruptCalls.get());
  }

  @Test
  void threadsThatAreAllEqualStillExcludeEachOther() throws Exception {
    int[] guarded = {0};
    Action counts =
        () -> {
          for (int i = 0; i < 200; i++) {
            Take.inTurn(i).on(lock);
            int seen = guarded[0];
            Thread.yield();
            guarded[0] = seen + 1;
            lock.unlock();
          }
        };
    Odd[] threads = {new Odd(counts), new Odd(counts), new Odd(counts)};
    for (Odd thread : threads) {
      thread.start();
    }
    for (Odd thread : threads) {
      thread.finish();
    }
    assertEquals(600, guarded[0]);
  }

  /**
   * Its {@code interrupt} sets no flag, its {@code isInterrupted} reads none, and all are equal.
   */
  private static final class Odd extends Thread {
    final AtomicInteger interruptCalls = new AtomicInteger();
    private final FutureTask<Void> task;
    volatile boolean honest;
    volatile boolean claimsInterrupt;
    volatile RuntimeException refusal;

    Odd(Action body) {
      task = new FutureTask<>(Action.unchecked(body), null);
      setDaemon(true);
    }

    @Override
    public void run() {
      task.run();
    }

    @Override
    public void interrupt() {
      interruptCalls.incrementAndGet();
      if (refusal != null) {
        throw refusal;
      }
    }

    @Override
    public boolean isInterrupted() {
      return honest ? super.isInterrupted() : claimsInterrupt;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Odd;
    }

    @Override
    public int hashCode() {
      return 0;
    }

    void reallyInterrupt() {
      super.interrupt();
    }

    boolean isReallyInterrupted() {
      return super.isInterrupted();
    }

    Odd startWaiting() {
      start();
      Actor.until(() -> task.isDone() || getState().name().endsWith("WAITING"));
      return this;
    }

    void finish() throws Exception {
      task.get();
    }
  }
}
