package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.fuellock.locks.Locking.assertFree;
import static org.fuellock.locks.Locking.holding;
import static org.fuellock.locks.Locking.inParallel;
import static org.fuellock.locks.Locking.queueIn;
import static org.fuellock.locks.Metering.metered;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is special to the cohort lock. All cohorts here are injected. */
class CohortLockTest {
  private final List<Integer> served = new CopyOnWriteArrayList<>();

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3, 7})
  void aSaturatedLockStaysInACohortForExactlyOneHoldMoreThanItsPasses(int maxPasses) {
    CohortLock lock = new CohortLock(Subjects.SEVERAL, maxPasses);
    int stay = maxPasses + 1;
    // The last of each stay keeps the lock until the cohort before has queued for it again.
    List<Integer> expected = IntStream.range(0, 4 * stay).mapToObj(i -> i / stay % 2).toList();
    List<Actor> waiters = new CopyOnWriteArrayList<>();
    Subjects.moveTo(0);
    lock.lock();
    served.add(0);
    for (int cohort : expected.subList(1, expected.size())) {
      Action hold =
          () -> {
            served.add(cohort);
            if (served.size() == 2 * stay || served.size() == 3 * stay) {
              Actor.until(() -> hasRemoteWaiter(lock));
            }
          };
      waiters.add(queueIn(cohort, () -> holding(lock, hold)));
    }
    lock.unlock();
    waiters.forEach(Actor::join);
    assertEquals(expected, served);
  }

  /** At the pass limit, only a waiter for the top lock counts. */
  private static boolean hasRemoteWaiter(CohortLock lock) {
    return !lock.alone();
  }

  @Test
  void aCohortWithNoWaiterGivesWayBeforeTheLimit() {
    CohortLock lock = new CohortLock(Subjects.SEVERAL, Integer.MAX_VALUE);
    Subjects.moveTo(0);
    lock.lock();
    List<Actor> waiters = Stream.of(1, 0, 2, 1, 0).map(cohort -> join(lock, cohort)).toList();
    lock.unlock();
    waiters.forEach(Actor::join);
    assertEquals(List.of(0, 0, 1, 1, 2), served);
  }

  @Test
  void theCohortIsRememberedAtAcquire() {
    CohortLock lock = new CohortLock(Subjects.SEVERAL, 2);
    Subjects.moveTo(0);
    lock.lock();
    List<Actor> waiters = List.of(join(lock, 1), join(lock, 0));
    Subjects.moveTo(1);
    lock.unlock();
    waiters.forEach(Actor::join);
    assertEquals(List.of(0, 1), served);
    assertFree(lock);
  }

  @Test
  void localLocksAreMadeOnFirstUse() throws Exception {
    AtomicInteger cohort = new AtomicInteger();
    AtomicInteger made = new AtomicInteger();
    Supplier<FairLock> parts =
        () -> {
          made.incrementAndGet();
          return new TicketLock();
        };
    CohortLock lock = new CohortLock(Topology.of(64, cohort::get), 2, parts);
    assertEquals(1, made.get());
    for (int next : new int[] {5, 5, 63, 5, 0}) {
      cohort.set(next);
      holding(lock, () -> served.add(made.get()));
    }
    assertEquals(List.of(2, 2, 3, 3, 4), served);
  }

  @Test
  void aUsersFairLockNeedsNoOptionalMethodToBeAPart() {
    CohortLock lock = new CohortLock(Subjects.SEVERAL, 2, () -> new PlainTicketLock(true));
    Exception refused = assertThrows(UnsupportedOperationException.class, lock::tryLock);
    assertTrue(refused.getMessage().endsWith("PlainTicketLock has no tryAcquire"));
    assertThrows(UnsupportedOperationException.class, lock::lockInterruptibly);
    assertThrows(UnsupportedOperationException.class, () -> lock.tryLock(1, SECONDS));

    int[] guarded = {0};
    Action holds =
        () -> {
          for (int i = 0; i < 50; i++) {
            lock.lock();
            int seen = guarded[0];
            Thread.yield();
            guarded[0] = seen + 1;
            lock.unlock();
          }
        };
    inParallel(6, () -> metered(100, 0, holds));
    assertEquals(300, guarded[0]);
  }

  @Test
  void aTopLockPassedToAWaiterThatIsGivingUpIsNotStranded() {
    CohortLock lock = new CohortLock(Subjects.SEVERAL, 2);
    Subjects.moveTo(0);
    for (int round = 0; round < 100; round++) {
      lock.lock();
      Actor local =
          queueIn(
              0,
              () -> {
                lock.lockInterruptibly();
                lock.unlock();
              });
      Actor remote = join(lock, 1);
      local.thread().interrupt();
      Locking.dawdle(round * 20);
      lock.unlock();
      remote.join();
      if (!(local.outcome() instanceof InterruptedException)) {
        local.join();
      }
      assertFree(lock);
    }
  }

  /** The test holds the local lock, as a waiter does between giving up and backing out. */
  @Test
  void aTryFailsOnlyIfSomebodyHoldsTheLock() throws Exception {
    TicketLock local = new TicketLock();
    Iterator<TicketLock> parts = List.of(new TicketLock(), local).iterator();
    CohortLock lock = new CohortLock(Topology.of(1, () -> 0), 2, parts::next);
    local.lock();
    Locking.inAnotherThread(
        () -> {
          assertTrue(lock.tryLock());
          lock.unlock();
          assertTrue(lock.tryLock(1, MILLISECONDS));
          Locking.assertHeld(lock);
          lock.unlock();
        });
    local.unlock();
  }

  @Test
  void badArgumentsAreRefusedByName() {
    Topology topology = Subjects.SEVERAL;
    assertRefused(IllegalArgumentException.class, "maxPasses", () -> new CohortLock(topology, -1));
    assertRefused(NullPointerException.class, "topology", () -> new CohortLock(null, 1));
    assertRefused(NullPointerException.class, "parts", () -> new CohortLock(topology, 1, null));
    assertRefused(
        NullPointerException.class, "parts", () -> new CohortLock(topology, 1, () -> null));
  }

  private static void assertRefused(
      Class<? extends Exception> type, String word, Supplier<Lock> constructor) {
    String message = assertThrows(type, constructor::get).getMessage();
    assertTrue(message.contains(word), message);
  }

  private Actor join(Lock lock, int cohort) {
    return queueIn(cohort, () -> holding(lock, () -> served.add(cohort)));
  }
}
