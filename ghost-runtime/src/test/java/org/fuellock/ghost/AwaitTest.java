package org.fuellock.ghost;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.fuellock.ghost.Degree.OPERATION;
import static org.fuellock.ghost.Degree.ROUND;
import static org.fuellock.ghost.Degree.SPIN;
import static org.fuellock.ghost.Probe.assertFuel;
import static org.fuellock.ghost.Probe.assertKind;
import static org.fuellock.ghost.Probe.assertRefused;
import static org.fuellock.ghost.ProgressViolation.Kind.ABANDONED;
import static org.fuellock.ghost.ProgressViolation.Kind.DEADLOCK;
import static org.fuellock.ghost.ProgressViolation.Kind.LEVEL_ORDER;
import static org.fuellock.ghost.ProgressViolation.Kind.OUT_OF_FUEL;
import static org.fuellock.testing.Action.unchecked;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AwaitTest {
  /** Something to wait for, and the action that makes it happen. */
  record Event(String name, Runnable happen, TimedWait attempt) {
    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Event> events() {
    CountDownLatch latch = new CountDownLatch(1);
    CompletableFuture<String> future = new CompletableFuture<>();
    BlockingQueue<String> queue = new LinkedBlockingQueue<>();
    Semaphore semaphore = new Semaphore(0);
    AtomicBoolean flag = new AtomicBoolean();
    return Stream.of(
        new Event("latch", latch::countDown, nanos -> latch.await(nanos, NANOSECONDS)),
        new Event("future", () -> future.complete("done"), nanos -> isDone(future, nanos)),
        new Event(
            "queue", () -> queue.add("item"), nanos -> queue.poll(nanos, NANOSECONDS) != null),
        new Event(
            "semaphore", semaphore::release, nanos -> semaphore.tryAcquire(nanos, NANOSECONDS)),
        new Event("spin loop", () -> flag.set(true), nanos -> flag.get()));
  }

  private static boolean isDone(Future<?> future, long nanos) throws InterruptedException {
    try {
      future.get(nanos, NANOSECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      return true;
    }
  }

  private final Puppet owner = Puppet.unmetered();
  private final Signal signal = owner.owe("done");
  private final AtomicInteger attempts = new AtomicInteger();

  @AfterEach
  void endOwner() {
    owner.close();
  }

  /** Returns a waiter that is well into its wait. */
  private Actor waitingFor(Event event) {
    Actor waiter =
        Actor.start(
            "waiter",
            () ->
                Ghost.await(
                    signal,
                    nanos -> {
                      attempts.incrementAndGet();
                      return event.attempt().attempt(nanos);
                    }));
    Actor.until(() -> attempts.get() >= (Ghost.ENABLED ? 4 : 1) || !waiter.thread().isAlive());
    assertTrue(waiter.thread().isAlive(), "stopped waiting too soon");
    return waiter;
  }

  @ParameterizedTest
  @MethodSource("events")
  void returnsWhenTheEventHappens(Event event) {
    Actor waiter = waitingFor(event);
    event.happen().run();
    owner.run(signal::set);
    waiter.join();
  }

  @ParameterizedTest
  @MethodSource("events")
  void endsOnAnInterrupt(Event event) {
    Actor waiter = waitingFor(event);
    waiter.thread().interrupt();
    waiter.joinThrowing(InterruptedException.class);
  }

  @ParameterizedTest
  @MethodSource("events")
  @CheckedOnly
  void reportsAnOwnerThatEnds(Event event) {
    Actor waiter = waitingFor(event);
    Throwable end = owner.finish();
    assertSame(end, assertKind(ABANDONED, waiter.outcome()).getCause());
  }

  @Test
  void interruptedPollClearsTheFlag() {
    Thread.currentThread().interrupt();
    assertThrows(InterruptedException.class, () -> Ghost.await(signal, nanos -> false));
    assertFalse(Thread.interrupted());
  }

  @Test
  void signalSetJustAfterAnAttemptGaveUpIsNoAlarm() throws InterruptedException {
    Ghost.await(
        signal,
        nanos -> {
          if (attempts.incrementAndGet() == 3) {
            owner.run(signal::set);
          }
          return attempts.get() > 3;
        });
    assertEquals(4, attempts.get());
  }

  @Test
  void signalSetWhileTheWaiterLooksIsNoAlarm() {
    Ghost.run(
        unchecked(
            () -> {
              for (int i = 0; i < 100; i++) {
                AtomicBoolean flag = new AtomicBoolean();
                Signal racing = Ghost.newSignal("racing");
                Ghost.fork(
                    () -> {
                      flag.set(true);
                      racing.set();
                    },
                    racing);
                Ghost.await(racing, nanos -> flag.get());
                assertTrue(flag.get());
              }
            }));
  }

  @Test
  @CheckedOnly
  void ownerThatEndedAfterDoingItsPartDoesNotFailTheWaiter() throws InterruptedException {
    owner.close();
    Ghost.await(signal, nanos -> attempts.incrementAndGet() == 2);
    assertEquals(2, attempts.get());
  }

  @Test
  @CheckedOnly
  void reportsAPlainThreadThatDied() {
    Puppet plain = Puppet.plain();
    Signal orphan = plain.owe("orphan");
    plain.close();
    assertRefused(ABANDONED, () -> Ghost.await(orphan, nanos -> false));
  }

  @Test
  @CheckedOnly
  void checksLevelsAndOwnership() {
    Signal high = owner.owe("high", Level.of(2));
    Ghost.run(
        () -> {
          Signal low = Ghost.newSignal("low", Level.of(1));
          assertRefused(LEVEL_ORDER, () -> Ghost.await(high, nanos -> false));
          assertRefused(DEADLOCK, () -> Ghost.await(low, nanos -> false));
          low.set();
        });
  }

  @Test
  @CheckedOnly
  void meteredWaitCostsOnePermissionHoweverLongItIs() {
    Ghost.run(
        OPERATION,
        unchecked(
            () -> {
              Ghost.lower(OPERATION, 2, ROUND);
              Ghost.lower(ROUND, 5, SPIN);
              Ghost.await(signal, nanos -> true);
              assertFuel("1 x ROUND, 5 x SPIN");
              Ghost.await(signal, nanos -> attempts.incrementAndGet() == 10);
              Ghost.await(signal, nanos -> attempts.incrementAndGet() == 20);
              assertFuel("5 x SPIN");
              Signal next = owner.owe("next");
              assertRefused(OUT_OF_FUEL, () -> Ghost.await(next, nanos -> false));
            }));
  }

  @Test
  @CheckedOnly
  void slicesGrowButStayWellUnderASecond() {
    long shortest = Ghost.sliceNanos(0);
    assertTrue(shortest > 0);
    Actor.until(() -> Ghost.sliceNanos(Long.MAX_VALUE) > shortest);
    assertTrue(Ghost.sliceNanos(Long.MAX_VALUE) <= 250_000_000);
  }

  @Test
  @CheckedOnly
  void meteredSlicesGrowOnlyWithTheTimeSinceTheLastPayment() {
    Ghost.run(
        ROUND,
        () -> {
          long shortest = Ghost.sliceNanos(0);
          Actor.until(() -> Ghost.sliceNanos(Long.MAX_VALUE) > shortest);
          long before = System.nanoTime();
          Ghost.newExpectPerm(signal, ROUND, SPIN);
          long slice = Ghost.sliceNanos(Long.MAX_VALUE);
          assertTrue(slice <= Math.max(shortest, System.nanoTime() - before));
        });
  }
}
