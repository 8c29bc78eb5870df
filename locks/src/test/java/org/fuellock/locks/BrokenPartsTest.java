package org.fuellock.locks;

import static org.fuellock.locks.Locking.assertFree;
import static org.fuellock.locks.Locking.queue;
import static org.fuellock.locks.Locking.queueIn;
import static org.fuellock.locks.Metering.assertViolation;
import static org.fuellock.locks.Metering.metered;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.ProgressViolation.Kind;
import org.fuellock.locks.Subjects.Subject;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checking catches a broken lock or client, and passes its sound twin in the same schedule. */
@CheckedOnly
class BrokenPartsTest {
  @Test
  void aTicketLockMustPayForBypasses() throws Exception {
    Witness paid = Witness.behind(3, new PlainTicketLock(true), () -> {});
    assertNull(paid.outcome());
    assertEquals(4, paid.seen.size());

    Witness unpaid = Witness.behind(3, new PlainTicketLock(false), () -> {});
    assertViolation(Kind.OUT_OF_FUEL, unpaid.outcome());
  }

  @Test
  void aCohortLockMustLimitItsPasses() throws Exception {
    Witness limited = Witness.behind(8, new CohortLock(Subjects.SEVERAL, 3), () -> {});
    assertNull(limited.outcome());
    assertEquals(4, limited.seen.size());

    CohortLock lock = new CohortLock(Subjects.SEVERAL, 3);
    Witness starved = Witness.behind(8, lock, () -> lock.holder().passCount = 0);
    assertViolation(Kind.OUT_OF_FUEL, starved.outcome());
    assertEquals(4, starved.seen.size());
    assertFree(lock);
  }

  @Test
  void aCohortLocksOwnWaitsTakeRealFuel() {
    assertNull(waitForTheAcquireSignal(true));
    assertViolation(Kind.OUT_OF_FUEL, waitForTheAcquireSignal(false));
  }

  /** Queues a metered thread behind one that waits for the top lock, so no client's η runs. */
  private static Throwable waitForTheAcquireSignal(boolean partsPay) {
    Client client =
        new Client(new CohortLock(Subjects.SEVERAL, 2, () -> new PlainTicketLock(partsPay)));
    Subjects.moveTo(0);
    client.acquire();
    Actor first = queueIn(1, () -> client.hold(() -> {}));
    Actor second =
        Actor.start(
            "metered",
            () -> {
              Subjects.moveTo(1);
              metered(2, 0, () -> client.hold(() -> {}));
            });
    if (partsPay) {
      second.awaitParked();
    } else {
      second.outcome();
    }
    client.release();
    first.join();
    return second.outcome();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 5})
  void aSpinLocksClientMustPayForEveryHoldItself(int rounds) {
    if (rounds > 0) {
      assertNull(bypass(rounds, rounds));
    }
    assertViolation(Kind.OUT_OF_FUEL, bypass(rounds + 1, rounds));
  }

  private static Throwable bypass(int holds, int rounds) {
    SpinLock lock = new SpinLock();
    Client client = new Client(lock);
    client.acquire();
    Witness witness = new Witness(lock, client, rounds);
    witness.awaitTurn();
    for (int i = 1; i < holds; i++) {
      BooleanSupplier retake =
          () -> {
            client.release();
            return lock.tryAcquire(client::acquired);
          };
      // As one atomic step, so that the witness cannot slip in.
      assertTrue(Ghost.atomic(retake, Aux.NONE, Aux.NONE));
      witness.awaitTurn();
    }
    client.release();
    return witness.outcome();
  }

  @ParameterizedTest
  @MethodSource("org.fuellock.locks.Subjects#library")
  void aClientMustUnlock(Subject<?> subject) {
    Lock lock = subject.make();
    assertReleaseIsOwed(lock::lock, lock::unlock);
  }

  @ParameterizedTest
  @MethodSource("org.fuellock.locks.Subjects#aux")
  void aClientMustRelease(Subject<? extends AuxLock> subject) {
    Client client = new Client(subject.make());
    assertReleaseIsOwed(client::acquire, client::release);
  }

  private static void assertReleaseIsOwed(Runnable acquire, Runnable release) {
    for (boolean forgets : new boolean[] {false, true}) {
      CompletableFuture<Actor> waiter = new CompletableFuture<>();
      Action oneHold =
          () -> {
            acquire.run();
            release.run();
          };
      Runnable holder =
          () -> {
            acquire.run();
            waiter.complete(queue(oneHold));
            if (!forgets) {
              release.run();
            }
          };
      Actor run = Actor.start("holder", () -> Ghost.run(holder));
      if (forgets) {
        assertViolation(Kind.UNMET_OBLIGATION, run.outcome());
        assertViolation(Kind.ABANDONED, waiter.join().outcome());
      } else {
        run.join();
        waiter.join().join();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("org.fuellock.locks.Subjects#aux")
  void anEtaMustGiveFuel(Subject<? extends AuxLock> subject) {
    AuxLock lock = subject.make();
    Client client = new Client(lock);
    client.acquire();
    Actor idle = Actor.start("idle", () -> metered(2, 1, () -> lock.acquire(Aux.NONE, Aux.NONE)));
    assertViolation(Kind.NO_FUEL_FROM_ETA, idle.outcome());
    Actor sound = queue(() -> metered(2, 1, () -> client.hold(() -> {})));
    client.release();
    sound.join();
    assertFree(lock);
  }
}
