package org.fuellock.hangs;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.fuellock.hangs.Kinds.holding;
import static org.fuellock.hangs.Kinds.nest;
import static org.fuellock.testing.Action.unchecked;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.EnumSource.Mode.MATCH_ALL;
import static org.junit.jupiter.params.provider.EnumSource.Mode.MATCH_NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.stream.IntStream;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.GhostThread;
import org.fuellock.ghost.Signal;
import org.fuellock.locks.AuxLock;
import org.fuellock.locks.ReentrantCohortLock;
import org.fuellock.locks.TicketLock;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Programs that look like hangs and are not. {@link Ghost#verify} fails on any alarm. */
@CheckedOnly
@Slow
class CorrectProgramsTest {

  @ParameterizedTest
  @EnumSource
  void theReverseOrderWithTryLock(Kinds kind) {
    Lock a = kind.named("A");
    Lock b = kind.named("B");
    Ghost.verify(
        unchecked(
            () -> {
              nest(a, b);
              b.lock();
              assertTrue(a.tryLock());
              a.unlock();
              // The other thread now holds A and waits for B: a cycle, but one that a timeout ends.
              Actor other = Actor.start("other", () -> nest(a, b)).awaitParked();
              assertFalse(a.tryLock());
              assertFalse(a.tryLock(150, MILLISECONDS));
              b.unlock();
              other.join();
              nest(a, b);
            }));
  }

  /** Two more threads contend for each lock alone, so that the waits inside the locks take part. */
  @ParameterizedTest
  @EnumSource
  void oppositeOrdersInsideOneOuterLock(Kinds kind) {
    Lock outer = new TicketLock("outer");
    Lock a = kind.named("A");
    Lock b = kind.named("B");
    AtomicInteger rounds = new AtomicInteger();
    Runnable alone = () -> List.of(a, b).forEach(lock -> holding(lock, Thread::yield));
    List<Runnable> threads =
        List.of(
            () -> holding(outer, () -> nest(a, b)),
            () -> holding(outer, () -> nest(b, a)),
            alone,
            alone);
    Ghost.verify(
        () -> {
          for (Runnable round : threads) {
            Ghost.fork(
                () -> {
                  for (int i = 0; i < 300; i++) {
                    round.run();
                    rounds.incrementAndGet();
                  }
                });
          }
        });
    assertEquals(1200, rounds.get());
  }

  @ParameterizedTest
  @EnumSource
  void manyLocksInAnyOrderInsideOneOuterLock(Kinds kind) {
    Lock unrelated = kind.named("further out");
    Lock outer = kind.named("outer");
    List<Lock> locks = new ArrayList<>(locks(kind, 60));
    Random random = new Random(3);
    Runnable round =
        () -> {
          Collections.shuffle(locks, random);
          locks.forEach(Lock::lock);
          locks.forEach(Lock::unlock);
        };
    Ghost.verify(
        () -> {
          holding(unrelated, () -> holding(outer, round));
          holding(outer, round);
          holding(unrelated, () -> holding(outer, round));
        });
    assertTrue(locks.stream().allMatch(Lock::tryLock));
  }

  /**
   * The hold outlasts the longest slice many times. {@code -Dhold.seconds=60} makes it a minute.
   */
  @Test
  @Timeout(120)
  void aHolderThatSleeps() {
    List<Lock> locks = Arrays.stream(Kinds.values()).map(kind -> kind.named("A")).toList();
    AtomicInteger served = new AtomicInteger();
    Ghost.verify(
        unchecked(
            () -> {
              for (Lock lock : locks) {
                lock.lock();
                Ghost.fork(() -> holding(lock, served::incrementAndGet));
                Ghost.fork(() -> holding(lock, served::incrementAndGet));
              }
              SECONDS.sleep(Integer.getInteger("hold.seconds", 2));
              assertEquals(0, served.get());
              locks.forEach(Lock::unlock);
            }));
    assertEquals(2 * locks.size(), served.get());
  }

  @ParameterizedTest
  @EnumSource
  void handOverHand(Kinds kind) {
    List<Lock> list = locks(kind, 300);
    int[] visits = new int[list.size()];
    Runnable walk =
        () -> {
          list.get(0).lock();
          for (int i = 1; i < list.size(); i++) {
            list.get(i).lock();
            list.get(i - 1).unlock();
            visits[i]++;
          }
          list.get(list.size() - 1).unlock();
        };
    Ghost.verify(() -> IntStream.range(0, 3).forEach(i -> Ghost.fork(walk)));
    assertEquals(3 * (list.size() - 1), IntStream.of(visits).sum());
  }

  @ParameterizedTest
  @EnumSource
  void unlockingInAnyOrder(Kinds kind) {
    List<Lock> locks = locks(kind, 40);
    Random random = new Random(1);
    Ghost.verify(
        () -> {
          for (int i = 0; i < 5; i++) {
            locks.forEach(Lock::lock);
            List<Lock> shuffled = new ArrayList<>(locks);
            Collections.shuffle(shuffled, random);
            shuffled.forEach(Lock::unlock);
          }
        });
    assertTrue(locks.stream().allMatch(Lock::tryLock));
  }

  @ParameterizedTest
  @EnumSource
  void transfersInTheOrderOfAccountNumbers(Kinds kind) {
    List<Lock> accounts = new ArrayList<>(locks(kind, 30));
    Collections.shuffle(accounts, new Random(2));
    int[] balances = new int[accounts.size()];
    Ghost.verify(
        () -> {
          for (int t = 0; t < 4; t++) {
            Random random = new Random(t);
            Ghost.fork(
                () -> {
                  for (int i = 0; i < 500; i++) {
                    int low = random.nextInt(balances.length - 1);
                    int high = low + 1 + random.nextInt(balances.length - 1 - low);
                    Runnable transfer =
                        () -> {
                          balances[low]--;
                          balances[high]++;
                        };
                    holding(accounts.get(low), () -> holding(accounts.get(high), transfer));
                  }
                });
          }
        });
    assertEquals(0, IntStream.of(balances).sum());
    assertTrue(balances[0] < 0);
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_NONE, names = "REENTRANT.*")
  void aLockHandedOnWithItsObligation(Kinds kind) {
    AuxLock lock = (AuxLock) kind.named("A");
    Ghost.verify(
        () -> {
          lock.lock();
          Runnable unlock = Ghost.task(lock::unlock, lock.obligation());
          Actor waiter = Actor.start("waiter", () -> holding(lock, () -> {})).awaitParked();
          Ghost.fork(unlock);
          holding(lock, () -> {});
          waiter.join();
        });
    assertTrue(lock.tryLock());
  }

  @Test
  void aSignalSetJustAsItsWaiterLooks() {
    CountDownLatch latch = new CountDownLatch(1);
    AtomicInteger attempts = new AtomicInteger();
    Ghost.verify(
        unchecked(
            () -> {
              Signal done = Ghost.newSignal("done");
              Runnable work =
                  Ghost.task(
                      () -> {
                        latch.countDown();
                        done.set();
                      },
                      done);
              Ghost.await(
                  done,
                  nanos -> {
                    boolean open = latch.await(nanos, NANOSECONDS);
                    if (attempts.incrementAndGet() == 1) {
                      Actor.start("worker", work::run).join();
                    }
                    return open;
                  });
            }));
    assertEquals(2, attempts.get());
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_ALL, names = "REENTRANT.*")
  void aConditionWaitWithTheLockHeldSeveralTimes(Kinds kind) {
    ReentrantCohortLock lock = (ReentrantCohortLock) kind.named("A");
    AtomicBoolean ready = new AtomicBoolean();
    Ghost.verify(
        () -> {
          Signal signal = Ghost.newSignal("ready");
          Condition condition = lock.newCondition(() -> signal);
          IntStream.range(0, 3).forEach(i -> lock.lock());
          Ghost.fork(() -> announce(lock, condition, ready, signal), signal);
          while (!ready.get()) {
            condition.awaitUninterruptibly();
          }
          assertEquals(3, lock.getHoldCount());
          IntStream.range(0, 3).forEach(i -> lock.unlock());
        });
  }

  @ParameterizedTest
  @EnumSource
  @SuppressWarnings("WaitNotInLoop") // Ghost.await is the loop.
  void aConditionWaitInsideGhostAwait(Kinds kind) {
    Lock lock = kind.named("A");
    Condition condition = lock.newCondition();
    AtomicBoolean ready = new AtomicBoolean();
    AtomicInteger attempts = new AtomicInteger();
    Ghost.verify(
        unchecked(
            () -> {
              Signal signal = Ghost.newSignal("ready");
              Ghost.fork(
                  () -> {
                    Actor.until(() -> attempts.get() > 2);
                    announce(lock, condition, ready, signal);
                  },
                  signal);
              lock.lock();
              Ghost.await(
                  signal,
                  nanos -> {
                    attempts.incrementAndGet();
                    condition.awaitNanos(nanos);
                    return ready.get();
                  });
              lock.unlock();
            }));
    assertTrue(ready.get());
  }

  @ParameterizedTest
  @EnumSource
  void joiningUnderALockThatTheThreadHasFinishedWith(Kinds kind) {
    Lock lock = kind.named("A");
    CountDownLatch finishedWithIt = new CountDownLatch(1);
    Thread main = Thread.currentThread();
    Ghost.verify(
        unchecked(
            () -> {
              var worker =
                  Ghost.fork(
                      () -> {
                        holding(lock, () -> {});
                        finishedWithIt.countDown();
                        Actor.until(() -> main.getState() == Thread.State.TIMED_WAITING);
                      });
              finishedWithIt.await();
              holding(lock, unchecked(worker::join));
            }));
    assertTrue(lock.tryLock());
  }

  @ParameterizedTest
  @EnumSource
  void joiningUnderALockThatTheThreadHasGivenUpOn(Kinds kind) {
    Lock lock = kind.named("A");
    Ghost.verify(
        unchecked(
            () -> {
              Thread joiner = Thread.currentThread();
              CompletableFuture<GhostThread> ghost = new CompletableFuture<>();
              AtomicBoolean gaveUp = new AtomicBoolean();
              lock.lock();
              Actor quitter =
                  Actor.start(
                      "quitter",
                      () -> {
                        ghost.complete(Ghost.current());
                        assertThrows(InterruptedException.class, lock::lockInterruptibly);
                        gaveUp.set(true);
                        Actor.until(() -> joiner.getState() == Thread.State.TIMED_WAITING);
                      });
              quitter.awaitParked().thread().interrupt();
              Actor.until(gaveUp::get);
              ghost.join().join();
              lock.unlock();
              quitter.join();
            }));
  }

  private static void announce(Lock lock, Condition condition, AtomicBoolean ready, Signal signal) {
    holding(
        lock,
        () -> {
          ready.set(true);
          condition.signalAll();
          signal.set();
        });
  }

  private static List<Lock> locks(Kinds kind, int count) {
    return IntStream.range(0, count).mapToObj(i -> kind.named("lock " + i)).toList();
  }
}
