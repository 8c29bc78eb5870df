package org.fuellock.ghost;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.fuellock.ghost.Degree.ZERO;
import static org.fuellock.ghost.Probe.assertMentions;
import static org.fuellock.ghost.Probe.assertRefused;
import static org.fuellock.ghost.Probe.assertViolates;
import static org.fuellock.ghost.ProgressViolation.Kind.DEADLOCK;
import static org.fuellock.testing.Action.unchecked;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotSame;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;

/** {@link GhostThread#join}, and the cycles that no level rules out. */
class WaitCycleTest {
  private final CountDownLatch gate = new CountDownLatch(1);
  private final AtomicInteger attempts = new AtomicInteger();

  @Test
  void joinWaitsUntilTheJavaThreadIsGoneAndTakesNoFuel() {
    AtomicReference<Thread> thread = new AtomicReference<>();
    Actor joiner =
        Actor.start(
            "joiner",
            () ->
                Ghost.run(
                    ZERO,
                    unchecked(
                        () -> {
                          Ghost.call();
                          Ghost.fork(
                                  unchecked(
                                      () -> {
                                        gate.await();
                                        thread.set(Thread.currentThread());
                                      }))
                              .join();
                          assertFalse(thread.get().isAlive());
                        })));
    joiner.awaitParked();
    gate.countDown();
    joiner.join();
  }

  @Test
  void joinOfAFailedForkWaitsForItsExceptionHandler() throws InterruptedException {
    CountDownLatch handling = new CountDownLatch(1);
    GhostThread fork =
        Ghost.fork(
            () -> {
              Runnable linger =
                  unchecked(
                      () -> {
                        handling.countDown();
                        gate.await();
                      });
              Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> linger.run());
              throw new ArithmeticException();
            });
    handling.await();
    Actor joiner = Actor.start("joiner", fork::join).awaitParked();
    gate.countDown();
    joiner.join();
  }

  @Test
  void joinEndsOnAnInterrupt() throws InterruptedException {
    GhostThread fork = Ghost.fork(unchecked(gate::await));
    Actor joiner = Actor.start("joiner", fork::join).awaitParked();
    joiner.thread().interrupt();
    joiner.joinThrowing(InterruptedException.class);
    gate.countDown();
    fork.join();
  }

  @Test
  @CheckedOnly
  void joiningATaskDoesNotWaitForItsWorker() throws InterruptedException {
    try (Puppet worker = Puppet.plain()) {
      List<GhostThread> tasks = new ArrayList<>();
      worker.run(Ghost.task(() -> tasks.add(Ghost.current()))::run);
      tasks.get(0).join();
      assertNotSame(worker.thread, tasks.get(0));
    }
  }

  @Test
  @CheckedOnly
  void joiningOneselfOrAnEnclosingThreadIsADeadlock() {
    GhostThread caller = Ghost.current();
    String itself = assertRefused(DEADLOCK, caller::join).getMessage();
    assertMentions(itself, "joins itself", "its own end");
    String enclosing =
        assertViolates(DEADLOCK, Ghost.task(unchecked(caller::join))::run).getMessage();
    assertMentions(enclosing, "let joins go one way");
    assertFalse((itself + enclosing).contains("locks"), itself + enclosing);
    assertViolates(
        DEADLOCK, () -> Ghost.run(() -> Ghost.run(() -> Ghost.fork(unchecked(caller::join)))));
  }

  @Test
  @CheckedOnly
  void ofTwoThreadsThatJoinEachOtherExactlyOneThrows() {
    ProgressViolation violation =
        assertViolates(
            DEADLOCK,
            () ->
                Ghost.run(
                    unchecked(
                        () -> {
                          GhostThread main = Ghost.current();
                          Ghost.fork(unchecked(main::join)).join();
                        })));
    assertEquals(0, violation.getSuppressed().length);
  }

  @Test
  @CheckedOnly
  void joiningAThreadThatAwaitsOnesSignalIsADeadlock() {
    assertViolates(
        DEADLOCK,
        () ->
            Ghost.run(
                unchecked(
                    () -> {
                      Signal signal = Ghost.newSignal("after the join");
                      try {
                        Ghost.fork(
                                unchecked(
                                    () ->
                                        Ghost.await(
                                            signal, nanos -> gate.await(nanos, NANOSECONDS))))
                            .join();
                      } finally {
                        gate.countDown();
                        signal.set();
                      }
                    })));
  }

  @Test
  @CheckedOnly
  void waitThatEndsOnItsNextAttemptIsNoCycle() {
    Signal signal = Ghost.newSignal("set after the run");
    Ghost.run(unchecked(() -> Ghost.await(signal, nanos -> attempts.incrementAndGet() == 3)));
    attempts.set(0);
    assertViolates(
        DEADLOCK,
        () ->
            Ghost.run(
                unchecked(() -> Ghost.await(signal, nanos -> attempts.incrementAndGet() == 4))));
    signal.set();
  }

  @Test
  @CheckedOnly
  void turnsForDifferentSignalsDoNotAddUpToACycle() {
    List<Signal> signals = Stream.of("a", "b", "c", "d").map(Ghost::newSignal).toList();
    Ghost.run(
        () -> {
          signals.forEach(Ghost::expect);
          Ghost.expect(signals.get(3));
          assertRefused(DEADLOCK, () -> Ghost.expect(signals.get(3)));
        });
    signals.forEach(Signal::set);
  }

  @Test
  @CheckedOnly
  void threadThatOnceExpectedASignalIsNotTakenToBeWaitingStill() {
    try (Puppet first = Puppet.plain();
        Puppet second = Puppet.plain()) {
      Ghost.expect(first.thread, second.owe("given up on"));
      Signal later = first.owe("later");
      second.run(() -> Ghost.await(later, nanos -> attempts.incrementAndGet() == 10));
      assertEquals(10, attempts.get());
    }
  }

  @Test
  @CheckedOnly
  void taskThatOutlivesItsRunMayWaitForTheCallerOfThatRun() {
    Signal signal = Ghost.newSignal("owed by the caller");
    List<Runnable> tasks = new ArrayList<>();
    Ghost.run(
        () ->
            tasks.add(
                Ghost.task(
                    unchecked(
                        () -> Ghost.await(signal, nanos -> attempts.incrementAndGet() == 10)))));
    Throwable outcome = Actor.start("worker", tasks.get(0)::run).outcome();
    signal.set();
    assertNull(outcome);
  }

  @Test
  @CheckedOnly
  void deeplyNestedRunsDoNotSlowAWaitDown() {
    try (Puppet owner = Puppet.plain()) {
      Signal signal = owner.owe("s");
      nest(40, unchecked(() -> Ghost.await(signal, nanos -> attempts.incrementAndGet() == 3)));
      assertEquals(3, attempts.get());
    }
  }

  private static void nest(int depth, Runnable innermost) {
    Ghost.run(depth == 0 ? innermost : () -> nest(depth - 1, innermost));
  }
}
