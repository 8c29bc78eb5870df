package org.fuellock.ghost;

import static org.fuellock.ghost.Probe.assertKind;
import static org.fuellock.ghost.Probe.assertMentions;
import static org.fuellock.ghost.Probe.assertOwes;
import static org.fuellock.ghost.Probe.assertRefused;
import static org.fuellock.ghost.Probe.assertViolates;
import static org.fuellock.ghost.ProgressViolation.Kind.ABANDONED;
import static org.fuellock.ghost.ProgressViolation.Kind.DEADLOCK;
import static org.fuellock.ghost.ProgressViolation.Kind.LEVEL_ORDER;
import static org.fuellock.ghost.ProgressViolation.Kind.NOT_OWNER;
import static org.fuellock.ghost.ProgressViolation.Kind.UNMET_OBLIGATION;
import static org.fuellock.testing.Action.unchecked;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fuellock.ghost.internal.order.Order;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * {@link Resource}, through a {@link ToyLock}. A boolean parameter says whether it is reentrant.
 */
@CheckedOnly
class ResourceTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void holdIsAnObligation(boolean reentrant) {
    ToyLock lock = ToyLock.of(reentrant, "a");
    Ghost.run(
        () -> {
          lock.lock();
          assertEquals(reentrant, lock.resource.hold() == null);
          lock.unlock();
          assertNull(lock.resource.hold());
        });
    assertMentions(
        assertViolates(UNMET_OBLIGATION, () -> Ghost.run(lock::lock)).getMessage(),
        "holds lock \"a\"");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void inversionIsRefusedThoughNothingHangsButATryIsNot(boolean reentrant) {
    ToyLock a = ToyLock.of(reentrant, "a");
    ToyLock b = ToyLock.of(reentrant, "b");
    Ghost.run(
        () -> {
          b.lock();
          assertTrue(a.tryLock());
          b.unlock();
          a.unlock();
          a.nest(b);
          assertRefused(LEVEL_ORDER, () -> b.nest(a));
          a.nest(b);
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void explicitLevelsAreTakenFromTheTopDown(boolean reentrant) {
    ToyLock high = ToyLock.of(reentrant, "high", Level.of(2));
    ToyLock low = ToyLock.of(reentrant, "low", Level.of(2, 0));
    assertRefused(LEVEL_ORDER, () -> low.nest(high));
    assertRefused(LEVEL_ORDER, () -> high.nest(ToyLock.of(reentrant, "equal", Level.of(2))));
    high.nest(low);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oldestOfManyHoldsStillCounts(boolean reentrant) {
    List<ToyLock> locks = Stream.generate(() -> ToyLock.of(reentrant, "link")).limit(40).toList();
    ToyLock outer = ToyLock.of(reentrant, "outer");
    outer.nest(locks.get(0));
    Ghost.run(
        () -> {
          locks.forEach(ToyLock::lock);
          assertRefused(LEVEL_ORDER, outer::lock);
          locks.forEach(ToyLock::unlock);
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void waiterHearsOfAHolderThatDied(boolean reentrant) {
    ToyLock lock = ToyLock.of(reentrant, "a");
    Puppet holder = Puppet.plain();
    holder.run(lock::lock);
    Actor waiter = Actor.start("waiter", lock::lock).awaitParked();
    holder.close();
    assertKind(ABANDONED, waiter.outcome());
    assertRefused(ABANDONED, lock::lock);
    try (Resource.Claim timed = lock.resource.tryClaim()) {
      timed.watch();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void cycleThatHasFormedIsADeadlockInOneThread(boolean reentrant) {
    ToyLock a = ToyLock.of(reentrant, "a");
    ToyLock b = ToyLock.of(reentrant, "b");
    try (Puppet other = Puppet.plain()) {
      b.lock();
      other.run(a::lock);
      Resource.Claim waiting = other.get(b.resource::claim);
      other.run(waiting::watch);
      assertMentions(assertRefused(DEADLOCK, a::lock).getMessage(), "\"a\"", "\"b\"", "puppet");
      other.run(waiting::watch);
      b.unlock();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onlyTheHolderMayUnlock(boolean reentrant) {
    ToyLock lock = ToyLock.of(reentrant, "a");
    try (Puppet holder = Puppet.unmetered()) {
      holder.run(lock::lock);
      ProgressViolation refusal = assertRefused(NOT_OWNER, lock::unlock, holder.thread);
      try (Resource.Claim claim = lock.resource.claim()) {
        if (reentrant) {
          claim.watch();
        } else {
          assertSame(refusal, assertViolates(ABANDONED, claim::watch).getCause());
        }
      }
      holder.run(lock::unlock);
      assertNull(holder.finish());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void reclaimIsCheckedAgainstTheOtherHolds(boolean reentrant) {
    ToyLock outer = ToyLock.of(reentrant, "outer");
    ToyLock inner = ToyLock.of(reentrant, "inner");
    Ghost.run(
        () -> {
          outer.lock();
          inner.lock();
          inner.without(() -> assertEquals(1, Probe.owed(Ghost.current()).size()));
          assertRefused(LEVEL_ORDER, () -> outer.without(() -> fail("waited")));
          inner.unlock();
          outer.unlock();
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void conditionWaitInsideAwaitDoesNotCountTheLockThatItGivesUp(boolean reentrant) {
    ToyLock lock = ToyLock.of(reentrant, "a", Level.of(1));
    AtomicInteger attempts = new AtomicInteger();
    try (Puppet owner = Puppet.plain()) {
      Signal signal = owner.owe("needs the lock", Level.of(2));
      Ghost.run(
          unchecked(
              () -> {
                lock.lock();
                assertRefused(LEVEL_ORDER, () -> Ghost.await(signal, nanos -> false));
                Ghost.await(
                    signal,
                    nanos -> {
                      lock.without(attempts::incrementAndGet);
                      return attempts.get() == 3;
                    });
                lock.unlock();
              }));
    }
  }

  @Test
  void unlockAfterAFailedReclaimRepeatsThatViolation() {
    ToyLock lock = ToyLock.of(true, "a");
    Ghost.run(
        () -> {
          lock.lock();
          ProgressViolation failure =
              assertViolates(
                  ABANDONED, () -> lock.without(() -> Actor.start("thief", lock::lock).join()));
          assertSame(failure, assertViolates(ABANDONED, lock::unlock));
        });
  }

  @Test
  void transferableResourceCannotBeTakenTwice() {
    ToyLock lock = ToyLock.of(false, "a");
    assertMentions(assertRefused(DEADLOCK, () -> lock.nest(lock)).getMessage(), "already holds");
  }

  @Test
  void transferableHoldCanBeHandedOn() {
    ToyLock lock = ToyLock.of(false, "a");
    Ghost.run(
        () -> {
          lock.lock();
          Ghost.fork(lock::unlock, lock.resource.hold());
          assertOwes(Ghost.current());
          lock.lock();
          lock.unlock();
        });
  }

  @Test
  void reentryNeedsNoOrderAndIsCountedAcrossAConditionWait() {
    ToyLock a = ToyLock.of(true, "a");
    ToyLock b = ToyLock.of(true, "b");
    ProgressViolation leak =
        assertViolates(
            UNMET_OBLIGATION,
            () ->
                Ghost.run(
                    () -> {
                      a.lock();
                      b.nest(a);
                      a.lock();
                      a.lock();
                      a.without(() -> assertOwes(Ghost.current()));
                      a.unlock();
                    }));
    assertMentions(leak.getMessage(), "hold count 2", "taken again");
  }

  @Test
  void onlyTheFirstFewReentriesOfTheCurrentHoldAreRemembered() {
    ToyLock lock = ToyLock.of(true, "a");
    lock.lock();
    IntStream.range(0, 10).forEach(i -> lock.lock());
    List<Signal> owed = Probe.owed(Ghost.current());
    Obligation hold = owed.get(owed.size() - 1).obligation;
    assertEquals(4, hold.finding().reentries().size());
    IntStream.range(0, 11).forEach(i -> lock.unlock());
    lock.lock();
    assertEquals(List.of(), hold.finding().reentries());
    lock.unlock();
  }

  @Test
  void nextTaskOnAWorkerCannotReenterWhatTheLastOneLeaked() {
    ToyLock lock = ToyLock.of(true, "a");
    ProgressViolation leak = assertViolates(UNMET_OBLIGATION, Ghost.task(lock::lock)::run);
    assertSame(leak, assertViolates(ABANDONED, Ghost.task(lock::lock)::run).getCause());
  }

  @Test
  void partOfALockHasNoPlaceInTheOrder() {
    ToyLock low = ToyLock.of(false, "low", Level.of(1));
    ToyLock high = ToyLock.of(false, "high", Level.of(2));
    assertTrue(
        Ghost.asPart(
            () -> {
              low.nest(high);
              return true;
            }));
  }

  @Test
  void stepIsAnObligation() {
    Ghost.run(
        () -> {
          Signal step = Resource.transferable("a", null).newStep();
          assertOwes(Ghost.current(), step);
          step.set();
        });
  }

  @Test
  void holdingManyLocksRecordsFarFewerRelationsThanThereArePairs() {
    List<ToyLock> locks =
        Stream.generate(() -> ToyLock.of(true, "one of many")).limit(100).toList();
    locks.forEach(ToyLock::lock);
    long relations =
        Order.edges().stream().filter(e -> "one of many".equals(e.had().name())).count();
    locks.forEach(ToyLock::unlock);
    assertTrue(99 <= relations && relations < 2000, relations + " relations");
  }
}
