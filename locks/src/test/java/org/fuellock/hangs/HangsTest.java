package org.fuellock.hangs;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.fuellock.hangs.Kinds.holding;
import static org.fuellock.hangs.Kinds.nest;
import static org.fuellock.testing.Action.unchecked;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTimeout;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.EnumSource.Mode.MATCH_ALL;
import static org.junit.jupiter.params.provider.EnumSource.Mode.MATCH_NONE;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.stream.Stream;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.ghost.Signal;
import org.fuellock.locks.ReentrantCohortLock;
import org.fuellock.locks.TicketLock;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Hangs from public bug reports. Each ends in a violation within a second, with nobody blocked. */
@CheckedOnly
@SuppressWarnings("WaitNotInLoop") // These waits are never signalled.
class HangsTest {
  private static final Duration PROMPTLY = Duration.ofSeconds(1);

  @ParameterizedTest
  @EnumSource
  void oppositeOrdersThatDidNotHang(Kinds kind) {
    Lock a = kind.named("A");
    Lock b = kind.named("B");
    Actor.start("T1", () -> firstOrder(a, b)).join();

    ProgressViolation v = violationOf(Actor.start("T2", () -> secondOrder(a, b)));

    assertReport(
        v, Kind.LEVEL_ORDER, "\"T1\"", "\"T2\"", "\"A\"", "\"B\"", "firstOrder", "secondOrder");
    assertTrue(a.tryLock() && b.tryLock());
  }

  @ParameterizedTest
  @EnumSource
  void firstNestingWithoutTheOuterLock(Kinds kind) {
    Lock outer = kind.named("outer");
    Lock a = kind.named("A");
    Lock b = kind.named("B");
    holding(outer, () -> firstOrder(a, b));
    holding(outer, () -> secondOrder(a, b));

    ProgressViolation bare = violationOf(Actor.start("T2", () -> firstOrder(a, b)));
    ProgressViolation inAnother =
        violationOf(Actor.start("T2", () -> holding(kind.named("other"), () -> secondOrder(a, b))));

    for (ProgressViolation v : List.of(bare, inAnother)) {
      assertReport(v, Kind.LEVEL_ORDER, "firstOrder", "secondOrder", "\"outer\"");
    }
    holding(outer, () -> firstOrder(a, b));
  }

  private static void firstOrder(Lock a, Lock b) {
    nest(a, b);
  }

  private static void secondOrder(Lock a, Lock b) {
    nest(b, a);
  }

  @ParameterizedTest
  @EnumSource
  void deadlockWithNoOrderKnown(Kinds kind) {
    Lock a = kind.named("A");
    Lock b = kind.named("B");
    // Repeated, so that the two often ask at the same instant.
    for (int i = 0; i < 20; i++) {
      CyclicBarrier bothHold = new CyclicBarrier(2);
      Lock first = i < 10 ? kind.named("A") : a;
      Lock second = i < 10 ? kind.named("B") : b;
      Actor t1 = Actor.start("T1", () -> holdThenTake(first, bothHold, second));
      Actor t2 = Actor.start("T2", () -> holdThenTake(second, bothHold, first));

      List<Throwable> thrown = outcomes(t1, t2);

      assertEquals(1, thrown.size(), thrown::toString);
      ProgressViolation v = assertInstanceOf(ProgressViolation.class, thrown.get(0));
      if (i <= 10) {
        assertReport(
            v, Kind.DEADLOCK, "\"T1\"", "\"T2\"", "holds lock \"A\"", "waits for lock \"B\"");
      }
    }
  }

  private static void holdThenTake(Lock first, CyclicBarrier bothHold, Lock second) {
    holding(
        first,
        unchecked(
            () -> {
              bothHold.await();
              holding(second, () -> {});
            }));
  }

  @ParameterizedTest
  @EnumSource
  void deadlockWithoutFinallyBlocksStrandsNobody(Kinds kind) {
    List<Lock> locks = List.of(kind.named("A"), kind.named("B"), kind.named("C"));
    CyclicBarrier allHold = new CyclicBarrier(3);
    Actor[] ring = new Actor[3];
    for (int i = 0; i < 3; i++) {
      int seat = i;
      ring[i] =
          Actor.start(
              "T" + i,
              () -> {
                locks.get(seat).lock();
                allHold.await();
                locks.get((seat + 1) % 3).lock();
              });
    }

    List<Throwable> thrown = outcomes(ring);

    assertEquals(3, thrown.size());
    assertEquals(1, thrown.stream().filter(t -> t.getCause() == null).count(), thrown::toString);
  }

  @ParameterizedTest
  @EnumSource
  void holderDies(Kinds kind) {
    Lock lock = kind.named("A");
    CountDownLatch die = new CountDownLatch(1);
    Actor t1 = Actor.start("T1", () -> lockAndThrow(lock, die)).awaitParked();
    Actor t2 = Actor.start("T2", lock::lock).awaitParked();
    Actor t3 = Actor.start("T3", lock::lockInterruptibly).awaitParked();
    die.countDown();
    t1.joinThrowing(IllegalStateException.class);

    for (Actor waiter : List.of(t2, t3, Actor.start("later", lock::lock))) {
      assertReport(violationOf(waiter), Kind.ABANDONED, "\"T1\" died", "\"A\"", "lockAndThrow");
    }
  }

  private static void lockAndThrow(Lock lock, CountDownLatch when) throws InterruptedException {
    lock.lock();
    when.await();
    throw new IllegalStateException("no finally");
  }

  @ParameterizedTest
  @EnumSource
  void deadHolderIsSeenFromBehindATimedWaiter(Kinds kind) {
    Lock lock = kind.named("A");
    CountDownLatch die = new CountDownLatch(1);
    Actor.start("T1", () -> lockAndThrow(lock, die)).awaitParked();
    Actor timed = Actor.start("timed", () -> assertFalse(lock.tryLock(1, HOURS))).awaitParked();
    Actor untimed = Actor.start("untimed", lock::lock).awaitParked();
    die.countDown();

    assertReport(violationOf(untimed), Kind.ABANDONED, "\"T1\" died");
    timed.thread().interrupt();
    timed.joinThrowing(InterruptedException.class);
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_ALL, names = "REENTRANT.*")
  void lockedTwiceAndUnlockedOnce(Kinds kind) {
    Lock lock = kind.named("A");
    Runnable task =
        Ghost.task(
            () -> {
              lock.lock();
              holding(lock, () -> leakyPath(lock));
            });

    ProgressViolation v = violationOf(Actor.start("worker", task::run));

    assertReport(v, Kind.UNMET_OBLIGATION, "\"A\" (hold count 2)", "leakyPath");
  }

  private static void leakyPath(Lock lock) {
    lock.lock();
  }

  @ParameterizedTest
  @EnumSource
  void poolTaskLeaksAndItsWorkerLivesOn(Kinds kind) {
    Lock lock = kind.named("A");
    ExecutorService pool = Ghost.checked(Executors.newSingleThreadExecutor());
    try {
      Throwable leak = failureOf(pool.submit(() -> leakyPath(lock)));

      ProgressViolation v = violationOf(Actor.start("other", lock::lock));

      assertReport(v, Kind.ABANDONED, "task from HangsTest.poolTaskLeaks", "\"A\"", "leakyPath");
      assertSame(leak, v.getCause());
      assertSame(leak, failureOf(pool.submit(lock::lock)).getCause(), "even on the same worker");
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void workerThrowsBeforeCountingDown() {
    RuntimeException failure = new IllegalStateException("disk full");
    CountDownLatch latch = new CountDownLatch(1);
    Action waiter =
        () -> {
          Signal done = Ghost.newSignal("done");
          Actor.start("worker", Ghost.task(() -> fail(failure), done)::run);
          Ghost.await(done, nanos -> latch.await(nanos, NANOSECONDS));
        };

    ProgressViolation v = violationOf(Actor.start("T1", waiter));

    assertReport(v, Kind.ABANDONED, "signal \"done\"", "\"worker\"", "disk full");
    assertSame(failure, v.getCause());
  }

  private static void fail(RuntimeException failure) {
    throw failure;
  }

  @ParameterizedTest
  @EnumSource
  void joinsAThreadThatNeedsItsLock(Kinds kind) {
    Lock lock = kind.named("A");
    Runnable t1 =
        () -> holding(lock, unchecked(() -> Ghost.fork(() -> holding(lock, () -> {})).join()));

    ProgressViolation v = violationOf(Actor.start("T1", () -> Ghost.run(t1)));

    assertReport(
        v, Kind.DEADLOCK, "joins thread \"fork-", "waits for lock \"A\", held by thread \"T1\"");
  }

  @ParameterizedTest
  @EnumSource
  void runsAProgramThatNeedsItsLock(Kinds kind) {
    Lock lock = kind.named("A");
    Runnable program = () -> Ghost.fork(() -> holding(lock, () -> {}));

    Actor t1 = Actor.start("T1", () -> holding(lock, () -> Ghost.run(program)));

    assertReport(violationOf(t1), Kind.DEADLOCK, "\"A\"", "waits for the end of");
  }

  @Test
  void initialiserThrowsWhileOthersSpin() {
    RuntimeException failure = new IllegalStateException("bad configuration");
    AtomicReference<Signal> published = new AtomicReference<>();
    AtomicReference<Object> result = new AtomicReference<>();
    Action spin =
        () -> {
          Actor.until(() -> published.get() != null);
          Ghost.await(published.get(), nanos -> result.get() != null);
        };
    List<Actor> spinners = List.of(Actor.start("T2", spin), Actor.start("T3", spin));
    Runnable initialise =
        () -> {
          published.set(Ghost.newSignal("initialised"));
          throw failure;
        };
    Actor.start("T1", Ghost.task(initialise)::run).joinThrowing(IllegalStateException.class);

    for (Actor spinner : spinners) {
      ProgressViolation v = violationOf(spinner);
      assertReport(v, Kind.ABANDONED, "signal \"initialised\"", "bad configuration");
      assertSame(failure, v.getCause());
    }
  }

  @ParameterizedTest
  @EnumSource
  void waitsOnAConditionWhileHoldingWhatTheSignallerNeeds(Kinds kind) {
    Lock a = kind.named("A");
    Lock b = kind.named("B");
    CountDownLatch t1Waits = new CountDownLatch(1);
    AtomicReference<Condition> condition = new AtomicReference<>();
    Runnable signaller =
        unchecked(
            () -> {
              condition.set(Kinds.conditionFor(b, Ghost.newSignal("ready")));
              t1Waits.await();
              a.lock();
            });
    Actor t2 = Actor.start("T2", Ghost.task(signaller)::run);
    Actor.until(() -> condition.get() != null);
    Actor t1 =
        Actor.start("T1", () -> holding(a, () -> holding(b, unchecked(condition.get()::await))));
    t1.awaitParked();
    t1Waits.countDown();

    ProgressViolation first = violationOf(t2);

    assertReport(first, Kind.DEADLOCK, "waits for lock \"A\"", "waits for signal \"ready\"");
    assertSame(first, violationOf(t1).getCause());
    assertTrue(a.tryLock() && b.tryLock());
  }

  @ParameterizedTest
  @EnumSource
  void signalWakesOnlyOneOfTwoWaiters(Kinds kind) {
    Lock lock = kind.named("A");
    Signal ready = Ghost.newSignal("ready");
    Condition condition = Kinds.conditionFor(lock, ready);
    Action wait = () -> holding(lock, unchecked(condition::await));
    Actor first = Actor.start("T1", wait).awaitParked();
    Actor second = Actor.start("T2", wait).awaitParked();
    holding(lock, condition::signal);
    ready.set();

    assertReport(violationOf(second), Kind.SIGNAL_ALREADY_SET, "wake-up was lost", "signalAll()");
    first.join();
  }

  @ParameterizedTest
  @EnumSource
  void holderDiesAfterAConditionWait(Kinds kind) {
    Lock lock = kind.named("A");
    Actor.start(
            "T1",
            () -> {
              lock.lock();
              assertFalse(lock.newCondition().await(1, NANOSECONDS));
            })
        .join();

    assertReport(violationOf(Actor.start("T2", lock::lock)), Kind.ABANDONED, "\"T1\" died");
  }

  @ParameterizedTest
  @EnumSource
  void conditionWaiterThatCannotRetakeItsLockSaysWhy(Kinds kind) {
    Lock lock = kind.named("A");
    Condition condition = lock.newCondition();
    Actor waiter =
        Actor.start("T1", () -> holding(lock, unchecked(condition::await))).awaitParked();
    Actor.start(
            "T2",
            () -> {
              lock.lock();
              condition.signal();
            })
        .join();

    assertReport(violationOf(waiter), Kind.ABANDONED, "\"T2\" died");
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_NONE, names = "REENTRANT.*")
  void unlockedOnAnotherThreadWithoutTheObligation(Kinds kind) {
    Lock lock = kind.named("A");
    CountDownLatch end = new CountDownLatch(1);
    Actor t1 = Actor.start("T1", () -> holding(lock, unchecked(end::await))).awaitParked();
    Actor t3 = Actor.start("T3", lock::lock).awaitParked();

    ProgressViolation v = violationOf(Actor.start("T2", lock::unlock));

    assertReport(v, Kind.NOT_OWNER, "\"T1\"", "\"T2\"", "Ghost.task", "lock.obligation()");
    assertSame(v, violationOf(t3).getCause());
    end.countDown();
    t1.join();
  }

  @Test
  void theDropInKeepsTheExceptionOfReentrantLockAndExplainsInItsCause() {
    Lock lock = new ReentrantCohortLock("A");
    Actor.start("T1", lock::lock).join();

    Throwable e = Actor.start("T2", lock::unlock).joinThrowing(IllegalMonitorStateException.class);

    ProgressViolation v = assertInstanceOf(ProgressViolation.class, e.getCause());
    assertReport(v, Kind.NOT_OWNER, "\"T1\"", "\"T2\"", "TicketLock", "Ghost.task");
  }

  @ParameterizedTest
  @EnumSource(mode = MATCH_NONE, names = "REENTRANT.*")
  void takesANonReentrantLockTwice(Kinds kind) {
    Lock lock = kind.named("A");
    Action twice =
        () -> {
          leakyPath(lock);
          lock.lock();
        };

    assertReport(
        violationOf(Actor.start("T1", twice)), Kind.DEADLOCK, "already holds", "leakyPath");
  }

  @Test
  void explicitLevelsAreCheckedOnTheFirstAcquire() {
    Lock low = new TicketLock("low", Level.of(1));
    Lock high = new ReentrantCohortLock("high", Level.of(2));

    ProgressViolation v = assertThrows(ProgressViolation.class, () -> nest(low, high));

    assertReport(v, Kind.LEVEL_ORDER, "\"low\" at Level.of(1)", "\"high\" at Level.of(2)");
    nest(high, low);
  }

  @Test
  void anUnnamedLockIsNamedByWhereItWasMade() {
    Lock a = new ReentrantCohortLock();
    Lock b = new TicketLock();
    nest(a, b);

    ProgressViolation v = assertThrows(ProgressViolation.class, () -> nest(b, a));

    assertReport(v, Kind.LEVEL_ORDER, "made at HangsTest.anUnnamedLockIsNamedByWhereItWasMade(");
    assertFalse(v.getMessage().contains("org.fuellock.locks"), v.getMessage());
    assertEquals("lock", v.getStackTrace()[0].getMethodName());
    assertEquals(Kinds.class.getName(), v.getStackTrace()[1].getClassName());
  }

  private static Throwable failureOf(Future<?> future) {
    return assertThrows(ExecutionException.class, future::get).getCause();
  }

  private static List<Throwable> outcomes(Actor... actors) {
    return assertTimeout(
        PROMPTLY, () -> Stream.of(actors).map(Actor::outcome).filter(Objects::nonNull).toList());
  }

  private static ProgressViolation violationOf(Actor actor) {
    return assertTimeout(PROMPTLY, () -> actor.joinThrowing(ProgressViolation.class));
  }

  private static void assertReport(ProgressViolation violation, Kind kind, String... parts) {
    String report = violation.getMessage();
    assertEquals(kind, violation.kind(), report);
    for (String part : parts) {
      assertTrue(report.contains(part), () -> "no " + part + " in:\n" + report);
    }
    assertTrue(report.contains("What to do: "), report);
  }
}
