package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.fuellock.locks.Locking.awaiting;
import static org.fuellock.locks.Locking.holding;
import static org.fuellock.locks.Locking.inAnotherThread;
import static org.fuellock.locks.Locking.queue;
import static org.fuellock.locks.Metering.metered;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Level;
import org.fuellock.locks.Subjects.Subject;
import org.fuellock.locks.internal.waiting.ConditionQueue;
import org.fuellock.testing.Action;
import org.fuellock.testing.Actor;
import org.fuellock.testing.ChildJvm;
import org.junit.jupiter.api.Test;

/** An erased JVM keeps no ghost state: it does not even load the classes. */
class ErasureTest {
  private static final List<String> STATE_CLASSES =
      List.of(
          "rules.Rules",
          "state.GhostContext",
          "state.ThreadState",
          "state.Obligation",
          "rules.ResourceRules",
          "state.Fuel",
          "order.Order",
          "state.Waiting",
          "rules.Acquisition",
          "order.Place",
          "report.Site",
          "rules.Waits",
          "rules.Lifecycle");

  /** The checked run shows that the probe sees these classes, and that they still exist. */
  @Test
  void stateClassesAreLoadedInCheckedModeOnly() throws Exception {
    String log =
        ChildJvm.run(List.of(Locking.SAME_MODE, "-Xlog:class+load"), UsesEveryLock.class)
            .assertSucceeded()
            .out();
    assertTrue(log.contains(" " + ConditionQueue.class.getName() + " "));
    List<String> loaded =
        STATE_CLASSES.stream()
            .filter(name -> log.contains(" org.fuellock.ghost.internal." + name + " "))
            .toList();
    assertEquals(Ghost.ENABLED ? STATE_CLASSES : List.of(), loaded);
  }

  static final class UsesEveryLock {
    private UsesEveryLock() {}

    public static void main(String[] args) {
      Lock outer = new TicketLock("outer", Level.of(1));
      for (Subject<?> subject : Subjects.library().toList()) {
        Lock lock = subject.make();
        metered(100, 100, () -> holding(outer, () -> holding(lock, () -> {})));
        Ghost.run(Action.unchecked(() -> use(lock)));
      }
    }

    private static void use(Lock lock) throws Exception {
      Condition condition = lock.newCondition();
      Actor sleeper = awaiting(lock, condition, () -> {});
      lock.lock();
      inAnotherThread(() -> assertFalse(lock.tryLock(1, MILLISECONDS)));
      Actor waiter = queue(() -> holding(lock, () -> {}));
      condition.signalAll();
      lock.unlock();
      sleeper.join();
      waiter.join();
      if (lock instanceof AuxLock auxLock) {
        new Client(auxLock).hold(() -> {});
      }
    }
  }
}
