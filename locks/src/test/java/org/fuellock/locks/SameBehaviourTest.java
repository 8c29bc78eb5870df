package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.fuellock.locks.Locking.awaiting;
import static org.fuellock.locks.Locking.holding;
import static org.fuellock.locks.Locking.queue;
import static org.fuellock.locks.Locking.queueIn;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fuellock.ghost.Ghost;
import org.fuellock.locks.Subjects.Subject;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.ErasedOnly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What {@link Lock} does not promise, but programs get from {@code ReentrantLock} and rely on. */
@ParameterizedClass(name = "{0}")
@MethodSource("org.fuellock.locks.Subjects#all")
class SameBehaviourTest {
  private final Subject<?> subject;
  private final Lock lock;
  private final Condition condition;

  SameBehaviourTest(Subject<?> subject) {
    this.subject = subject;
    lock = subject.make();
    condition = lock.newCondition();
  }

  /** Each round has a new lock, so that none can have learnt from an earlier one. */
  @Test
  void workPostedBeforeAFailedTryLockIsSeenAfterTheUnlock() {
    int rounds = Ghost.ENABLED ? 500 : 10_000;
    List<Lock> locks = Stream.<Lock>generate(subject::make).limit(rounds).toList();
    AtomicIntegerArray posted = new AtomicIntegerArray(rounds);
    boolean[] seen = new boolean[rounds];
    AtomicInteger heldIn = new AtomicInteger(-1);
    AtomicInteger done = new AtomicInteger();
    Actor holder =
        Actor.start(
            "holder",
            () -> {
              for (int i = 0; i < rounds; i++) {
                spinUntil(done, i);
                locks.get(i).lock();
                heldIn.setOpaque(i);
                Locking.dawdle(i % 16);
                locks.get(i).unlock();
                seen[i] = posted.get(i) == 1;
              }
            });
    List<Integer> refused = new ArrayList<>();
    Action.unchecked(
            () -> {
              for (int i = 0; i < rounds; i++) {
                spinUntil(heldIn, i);
                posted.set(i, 1);
                Lock probed = locks.get(i);
                if (i % 3 == 0 ? probed.tryLock(1, NANOSECONDS) : probed.tryLock()) {
                  probed.unlock();
                } else {
                  refused.add(i);
                }
                done.set(i + 1);
              }
            })
        .run();
    holder.join();
    assertEquals(List.of(), refused.stream().filter(i -> !seen[i]).toList());
  }

  @ParameterizedTest
  @EnumSource(names = {"UNTIMED", "UNINTERRUPTIBLY"})
  void aForkJoinPoolFindsAWorkerForTheSignaller(Await form) throws Exception {
    ForkJoinPool pool = new ForkJoinPool(1);
    try {
      Future<?> waiter = awaitIn(pool, form);
      pool.submit(Action.unchecked(() -> holding(lock, condition::signal))).get();
      waiter.get();
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void aForkJoinPoolThatMayNotGrowStillWaits() throws Exception {
    ForkJoinPool pool =
        new ForkJoinPool(
            1,
            ForkJoinPool.defaultForkJoinWorkerThreadFactory,
            null,
            false,
            1,
            1,
            1,
            null,
            1,
            DAYS);
    try {
      Future<?> waiter = awaitIn(pool, Await.UNTIMED);
      holding(lock, condition::signal);
      waiter.get();
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void signalledThreadsAllQueueAheadOfLaterArrivals() {
    assumeFalse(lock instanceof SpinLock, "it has no order");
    List<Integer> served = new CopyOnWriteArrayList<>();
    List<Actor> actors = new ArrayList<>();
    IntStream.range(0, 3).forEach(i -> actors.add(awaiting(lock, condition, () -> served.add(i))));
    lock.lock();
    condition.signalAll();
    actors.forEach(Locking::nudge);
    IntStream.range(3, 6)
        .forEach(i -> actors.add(queueIn(0, () -> holding(lock, () -> served.add(i)))));
    lock.unlock();
    actors.forEach(Actor::join);
    assertEquals(List.of(0, 1, 2, 3, 4, 5), served);
  }

  @ParameterizedTest
  @EnumSource(names = {"UNTIMED", "UNINTERRUPTIBLY"})
  void anUntimedAwaitShowsAsWaiting(Await form) throws Exception {
    Actor waiter = Actor.start("waiter", () -> holding(lock, () -> form.on(condition)));
    Actor.until(() -> waiter.thread().getState() == Thread.State.WAITING);
    holding(lock, condition::signal);
    waiter.join();
  }

  /** Checked, the waiter wakes now and then to look at the holder. */
  @Test
  @ErasedOnly
  void anUntimedLockShowsAsWaiting() {
    lock.lock();
    Actor waiter = queue(() -> holding(lock, () -> {}));
    Actor.until(() -> waiter.thread().getState() == Thread.State.WAITING);
    lock.unlock();
    waiter.join();
  }

  /** Erased, since a waiter that wakes by itself may be just about to look. */
  @Test
  @ErasedOnly
  void anInterruptOfAParkedThreadWinsOverTheUnlockAfterIt() {
    lock.lock();
    Actor waiter = queue(lock::lockInterruptibly);
    Actor.until(() -> waiter.thread().getState() == Thread.State.WAITING);
    waiter.thread().interrupt();
    lock.unlock();
    waiter.joinThrowing(InterruptedException.class);
  }

  /** Returns once the pool's worker is in the wait. */
  private Future<?> awaitIn(ForkJoinPool pool, Await form) {
    AtomicReference<Thread> worker = new AtomicReference<>();
    Action waits =
        () -> {
          worker.set(Thread.currentThread());
          assertTrue(form.on(condition));
        };
    Future<?> task = pool.submit(Action.unchecked(() -> holding(lock, waits)));
    Actor.until(() -> worker.get() != null && worker.get().getState() == Thread.State.WAITING);
    return task;
  }

  /** Yields seldom, so that the two threads stay within nanoseconds of each other. */
  private static void spinUntil(AtomicInteger counter, int value) {
    for (int spins = 1; counter.get() < value; spins++) {
      if (spins % 4096 == 0) {
        Actor.until(() -> counter.get() >= value);
      }
    }
  }
}
