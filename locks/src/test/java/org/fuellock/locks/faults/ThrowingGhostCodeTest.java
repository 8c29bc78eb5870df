package org.fuellock.locks.faults;

import static java.util.concurrent.TimeUnit.DAYS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Signal;
import org.fuellock.locks.AuxLock;
import org.fuellock.locks.FairLock;
import org.fuellock.locks.ReentrantCohortLock;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.CheckedOnly;
import org.fuellock.testing.Slow;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A client's η or κ throws. Only its own thread hears of it, the other waiters get through on the
 * fuel that they would have needed anyway, and no alarm is raised.
 */
@CheckedOnly
@Slow
class ThrowingGhostCodeTest {
  private static final int NOBODY = -1;

  enum Form {
    PLAIN,
    INTERRUPTIBLE,
    TIMED
  }

  /** A queue behind a holder in cohort 0: the cohort of the victim and of a waiter ahead of it. */
  record Shape(int ahead, int victim, boolean followed, Form form) {
    static List<Shape> all() {
      List<Shape> shapes = new ArrayList<>();
      for (int ahead = NOBODY; ahead < 2; ahead++) {
        for (int victim = 0; victim < 3; victim++) {
          for (Form form : Form.values()) {
            shapes.add(new Shape(ahead, victim, /* followed= */ true, form));
          }
          shapes.add(new Shape(ahead, victim, /* followed= */ false, Form.PLAIN));
        }
      }
      return shapes;
    }
  }

  static Stream<Arguments> locks() {
    return Stream.of(Specimen.values())
        .filter(specimen -> specimen.newLock() instanceof AuxLock)
        .flatMap(
            specimen -> Stream.of(false, true).map(metered -> Arguments.of(specimen, metered)));
  }

  @ParameterizedTest(name = "{0}, metered {1}")
  @MethodSource("locks")
  void kappaOfAnUncontendedAcquire(Specimen specimen, boolean metered) {
    Scene.play(
        specimen,
        metered,
        "free lock",
        scene -> {
          for (Form form : Form.values()) {
            scene.assertFails(scene.start(0, () -> scene.acquire(form, scene.eta, scene::fail)));
          }
          scene.assertFails(scene.start(0, () -> scene.lock.tryAcquire(scene::fail)));
        });
  }

  /**
   * As the shape has it, the κ is run by its waiter, by a releaser, or in a pass within a cohort.
   */
  @ParameterizedTest(name = "{0}, metered {1}")
  @MethodSource("locks")
  void kappaOfAQueuedAcquire(Specimen specimen, boolean metered) {
    for (Shape shape : Shape.all()) {
      Scene.play(
          specimen,
          metered,
          shape,
          scene -> {
            scene.acquire();
            Actor victim =
                scene.queue(
                    shape, () -> {}, () -> scene.acquire(shape.form, scene.eta, scene::fail));
            scene.release();
            scene.assertFails(victim);
          });
    }
  }

  @ParameterizedTest(name = "{0}, metered {1}")
  @MethodSource("locks")
  void kappasOfSeveralWaitersInARow(Specimen specimen, boolean metered) {
    Scene.play(
        specimen,
        metered,
        "five victims",
        scene -> {
          scene.acquire();
          List<Actor> victims = new ArrayList<>();
          for (int cohort : new int[] {0, 0, 0, 1, 1}) {
            victims.add(
                scene
                    .start(cohort, () -> scene.acquire(Form.PLAIN, scene.eta, scene::fail))
                    .awaitParked());
          }
          scene.addBystander(0, () -> {});
          scene.addBystander(1, () -> {});
          scene.release();
          victims.forEach(scene::assertFails);
        });
  }

  @ParameterizedTest(name = "{0}, metered {1}")
  @MethodSource("locks")
  void etaOnItsFirstTurn(Specimen specimen, boolean metered) {
    Scene.play(
        specimen,
        metered,
        "first turn",
        scene -> {
          scene.acquire();
          for (Form form : Form.values()) {
            for (int cohort = 0; cohort < 3; cohort++) {
              scene.assertFails(
                  scene.start(cohort, () -> scene.acquire(form, scene::fail, scene::grant)));
            }
          }
          Probes.assertNobodyQueued(scene.lock);
          scene.release();
        });
  }

  @ParameterizedTest(name = "{0}, metered {1}")
  @MethodSource("locks")
  void etaOfAParkedWaiter(Specimen specimen, boolean metered) {
    for (Shape shape : Shape.all()) {
      // Behind a waiter of its own remote cohort, the victim's η runs only when that one holds.
      boolean shielded = specimen.hasCohorts() && shape.ahead == 1 && shape.victim == 1;
      Scene.play(
          specimen,
          metered,
          shape,
          scene -> {
            AtomicBoolean armed = new AtomicBoolean();
            Aux eta = () -> (armed.get() ? (Aux) scene::fail : scene.eta).run();
            scene.acquire();
            Actor victim =
                scene.queue(
                    shape, scene::awaitFailure, () -> scene.acquire(shape.form, eta, scene::grant));
            armed.set(true);
            if (!shielded) {
              scene.awaitFailure();
            }
            scene.release();
            scene.assertFails(victim);
          });
    }
  }

  @ParameterizedTest(name = "{0}, metered {1}")
  @MethodSource("locks")
  void kappaOfARelease(Specimen specimen, boolean metered) {
    for (int waiter = NOBODY; waiter < 3; waiter++) {
      int cohort = waiter;
      Scene.play(
          specimen,
          metered,
          "release to " + cohort,
          scene -> scene.failToRelease(cohort, scene.lock::release));
      if (waiter != NOBODY && specimen != Specimen.SPIN) {
        Scene.play(
            specimen,
            metered,
            "hand over to " + cohort,
            scene -> scene.failToRelease(cohort, ((FairLock) scene.lock)::handOver));
      }
    }
  }

  /** The supplier is the η of a condition wait. */
  @ParameterizedTest
  @EnumSource
  void supplierOfACondition(Specimen specimen) {
    Lock lock = specimen.newLock();
    Error error = new Error("injected");
    Supplier<Signal> awaited =
        () -> {
          throw error;
        };
    Condition condition =
        lock instanceof AuxLock aux
            ? aux.newCondition(awaited)
            : ((ReentrantCohortLock) lock).newCondition(awaited);
    Ghost.verify(
        () -> {
          lock.lock();
          Actor waiter = Probes.queueOn(lock, 1);
          assertSame(error, assertThrows(Error.class, condition::await));
          Probes.asStranger(0, () -> assertFalse(lock.tryLock()));
          lock.unlock();
          waiter.join();
          Probes.assertSound(lock);
        });
  }

  /** One lock, and clients whose κ makes a signal on acquiring and sets it on releasing. */
  private static final class Scene {
    private static final Degree FUEL = Degree.of(1);
    private static final Degree SHARE = Degree.of(0);
    private static final int MOST_THREADS = 8;

    final AuxLock lock;
    final Aux eta = Ghost.expecting(() -> this.hold);

    private final Specimen specimen;
    private final boolean metered;
    private final List<Actor> bystanders = new ArrayList<>();
    private final AtomicInteger thrown = new AtomicInteger();
    private int caught;
    private Signal hold;

    @SuppressWarnings("serial")
    private static final class Injected extends Error {}

    private Scene(Specimen specimen, boolean metered) {
      this.specimen = specimen;
      this.metered = metered;
      this.lock = (AuxLock) specimen.newLock();
    }

    static void play(Specimen specimen, boolean metered, Object what, Consumer<Scene> script) {
      Scene scene = new Scene(specimen, metered);
      try {
        Ghost.verify(
            () -> {
              scene.asClient(() -> script.accept(scene));
              scene.bystanders.forEach(Actor::join);
              assertEquals(scene.caught, scene.thrown.get(), "ghost code that threw was run again");
              Probes.assertSound(scene.lock);
            });
      } catch (RuntimeException | Error e) {
        throw new AssertionError(what + ": " + e, e);
      }
    }

    /** Metered, a client has one acquire and one release, and rounds only if the lock pays none. */
    private void asClient(Action body) {
      if (!metered) {
        Ghost.run(Action.unchecked(body));
        return;
      }
      Ghost.run(
          FUEL,
          () -> {
            Ghost.lower(FUEL, 2, SHARE);
            Ghost.lower(SHARE, 2, Degree.OPERATION);
            Ghost.lower(SHARE, specimen == Specimen.SPIN ? MOST_THREADS : 0, Degree.ROUND);
            Action.unchecked(body).run();
          });
    }

    Actor start(int cohort, Action body) {
      return Probes.start("client in cohort " + cohort, cohort, () -> asClient(body));
    }

    /** Builds the queue, and returns the victim. */
    Actor queue(Shape shape, Runnable whileAheadHolds, Action victimsPart) {
      addBystander(shape.ahead, whileAheadHolds);
      Actor victim = start(shape.victim, victimsPart).awaitParked();
      if (shape.followed) {
        addBystander(0, () -> {});
        addBystander(1, () -> {});
      }
      return victim;
    }

    void addBystander(int cohort, Runnable whileHolding) {
      if (cohort != NOBODY) {
        Action visit =
            () -> {
              acquire();
              whileHolding.run();
              release();
            };
        bystanders.add(start(cohort, visit).awaitParked());
      }
    }

    void acquire() {
      lock.acquire(eta, this::grant);
    }

    void acquire(Form form, Aux eta, Aux kappa) throws InterruptedException {
      switch (form) {
        case PLAIN -> lock.acquire(eta, kappa);
        case INTERRUPTIBLE -> lock.acquireInterruptibly(eta, kappa);
        case TIMED -> lock.tryAcquire(eta, kappa, 1, DAYS);
      }
    }

    void release() {
      lock.release(this::discharge);
    }

    void failToRelease(int waiter, Consumer<Aux> release) {
      acquire();
      addBystander(waiter, () -> {});
      assertThrows(
          Injected.class,
          () ->
              release.accept(
                  () -> {
                    discharge();
                    fail();
                  }));
      caught++;
    }

    void grant() {
      assertNull(hold, "two clients hold the lock");
      hold = Ghost.newSignal("release");
    }

    private void discharge() {
      hold.set();
      hold = null;
    }

    void fail() {
      thrown.incrementAndGet();
      throw new Injected();
    }

    void awaitFailure() {
      Actor.until(() -> thrown.get() > 0);
    }

    void assertFails(Actor victim) {
      victim.joinThrowing(Injected.class);
      caught++;
    }
  }
}
