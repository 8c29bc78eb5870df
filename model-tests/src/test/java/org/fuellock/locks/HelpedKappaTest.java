package org.fuellock.locks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.List;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.GhostThread;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.Signal;
import org.fuellock.locks.Exploration.Mode;
import org.fuellock.testing.Action;
import org.fuellock.testing.Slow;
import org.junit.jupiter.api.Test;

/** A waiter's κ throws while the releaser runs it, with a third thread queued behind. */
@Slow
class HelpedKappaTest {
  private static final String ETA_WITHOUT_HOLDER = "eta ran while no client held the lock";
  private static final String WRONG_THREAD = "the exception reached the helper";

  /** The waiters are metered, so the lock must also pay for the hold that is backed out. */
  static final class ThrowingKappa extends Scenario {
    private static final Degree BUDGET = Degree.of(0);

    private final AuxLock lock;
    private final RuntimeException thrown = new IllegalStateException("from kappa");
    private final Aux eta = Ghost.expecting(this::heldSignal);

    // Ghost state
    private Signal released;
    private int throwingRuns;

    ThrowingKappa(Subject subject) {
      lock = subject.newLock();
    }

    @Override
    List<Class<?>> preemptible() {
      return List.of(CatchingKappa.class);
    }

    @Override
    void setUp() {
      lock.acquire(eta, this::beginHold);
    }

    @Override
    List<Action> threads() {
      return List.of(this::helper, () -> metered(this::thrower), () -> metered(this::bystander));
    }

    @Override
    void check() {
      assertEquals(1, throwingRuns);
      assertTrue(lock.tryLock(), LockScenario.LEFT_LOCKED);
      lock.unlock();
    }

    private void helper() {
      try {
        lock.release(this::endHold);
      } catch (IllegalStateException e) {
        fail(WRONG_THREAD, e);
      }
    }

    private void thrower() {
      GhostThread self = Ghost.current();
      try {
        lock.acquire(
            eta,
            () -> {
              throwingRuns++;
              assertSame(self, Ghost.current());
              assertNull(released, LockScenario.OVERLAP);
              throw thrown;
            });
        fail("the exception did not reach the waiter");
      } catch (IllegalStateException e) {
        assertSame(thrown, e);
      }
    }

    private void bystander() {
      lock.acquire(eta, this::beginHold);
      lock.release(this::endHold);
    }

    private Signal heldSignal() {
      assertNotNull(released, ETA_WITHOUT_HOLDER);
      return released;
    }

    private void beginHold() {
      assertNull(released, LockScenario.OVERLAP);
      released = Ghost.newSignal("released", Level.of(0));
    }

    private void endHold() {
      released.set();
      released = null;
    }

    private static void metered(Runnable body) {
      Ghost.run(
          BUDGET,
          () -> {
            Ghost.lower(BUDGET, 2, Degree.OPERATION);
            body.run();
          });
    }
  }

  private static Exploration exploration() {
    return new Exploration(Mode.CHECKED, 500, ThrowingKappa.class);
  }

  @Test
  void isThrownInTheWaiterAndTheLockMovesOn() throws Exception {
    exploration().on(Subject.TICKET).on(Subject.COHORT).assertHolds();
  }

  @Test
  void twinThatHidesTheBackingOutRunsEtaWithNoHolder() throws Exception {
    exploration()
        .on(Subject.COHORT)
        .replacing(AbstractAuxLock.class, "backingOut = true;", "")
        .assertCaught(ETA_WITHOUT_HOLDER);
  }
}
