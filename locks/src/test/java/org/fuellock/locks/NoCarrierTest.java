package org.fuellock.locks;

import static org.fuellock.locks.Locking.holding;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.locks.Lock;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.ChildJvm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;

/** An unfair lock does not wait for a virtual thread that has nothing to run on. */
@EnabledForJreRange(minVersion = 21)
class NoCarrierTest {
  @Test
  void othersTakeTheLockWhileItsFirstWaiterHasNoCarrier() throws Exception {
    List<String> oneCarrier =
        List.of(
            Locking.SAME_MODE,
            "-Djdk.virtualThreadScheduler.parallelism=1",
            "-Djdk.virtualThreadScheduler.maxPoolSize=1");
    ChildJvm.run(oneCarrier, Child.class).assertSucceeded();
  }

  static final class Child {
    private static volatile boolean mounted;
    private static volatile boolean released;

    private Child() {}

    public static void main(String[] args) throws Exception {
      for (var subject :
          List.of(Subjects.JDK, Subjects.SPIN, Subjects.UNFAIR, Subjects.UNFAIR_COHORTS)) {
        for (Take form : Take.values()) {
          Lock lock = subject.make();
          // By a platform thread, then by the carrier's occupant, which polls and never parks.
          run(lock, () -> form.on(lock), () -> {});
          run(lock, () -> assertTrue(lock.tryLock()), () -> poll(lock));
        }
      }
      cohortsDoNotPutItFirst(Subjects.JDK.make());
      cohortsDoNotPutItFirst(Subjects.UNFAIR_COHORTS.make());
    }

    private static void cohortsDoNotPutItFirst(Lock lock) throws Exception {
      lock.lock();
      Actor first = Locking.queueIn(0, () -> holding(lock, () -> {}));
      Actor second = Locking.queueIn(1, () -> holding(lock, () -> {}));
      Thread third = startWaiting(lock);
      Thread occupant = occupyCarrier(() -> {});
      lock.unlock();
      first.join();
      second.join();
      released = true;
      occupant.join();
      third.join();
    }

    private static void run(Lock lock, Action take, Action occupy) throws Exception {
      lock.lock();
      Thread waiter = startWaiting(lock);
      Thread.sleep(5); // Long enough for it to ask for an offer.
      Thread occupant = occupyCarrier(occupy);
      lock.unlock();
      take.run();
      lock.unlock();
      released = true;
      occupant.join();
      waiter.join();
    }

    private static Thread startWaiting(Lock lock) throws Exception {
      Thread waiter =
          startVirtual(
              () -> {
                Subjects.moveTo(0);
                holding(lock, () -> {});
              });
      Actor.until(() -> waiter.getState().name().endsWith("WAITING"));
      return waiter;
    }

    /** Keeps the carrier until {@link #released}, and through the action after that. */
    private static Thread occupyCarrier(Action then) throws Exception {
      mounted = false;
      released = false;
      Thread occupant =
          startVirtual(
              () -> {
                mounted = true;
                while (!released) {
                  Thread.onSpinWait();
                }
                then.run();
              });
      Actor.until(() -> mounted);
      return occupant;
    }

    private static void poll(Lock lock) {
      while (!lock.tryLock()) {
        Thread.onSpinWait();
      }
      lock.unlock();
    }

    private static Thread startVirtual(Action action) throws ReflectiveOperationException {
      return (Thread)
          Thread.class
              .getMethod("startVirtualThread", Runnable.class)
              .invoke(null, Action.unchecked(action));
    }
  }
}
