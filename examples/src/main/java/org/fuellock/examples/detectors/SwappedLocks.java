package org.fuellock.examples.detectors;

import com.google.common.util.concurrent.CycleDetectingLockFactory;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import org.fuellock.examples.plain.Locks;
import org.fuellock.locks.ReentrantCohortLock;

/** The locks that each detector has a program use. */
final class SwappedLocks {
  private SwappedLocks() {}

  /** Fuellock has no read-write lock, so in checked mode that one stays the JDK's. */
  static Locks of(Detector detector) {
    return switch (detector) {
      case JVM, AGENT, BESIDE_A_HEARTBEAT -> Locks.JDK;
      case GUAVA -> new Guava();
      case CHECKED -> ReentrantCohortLock::new;
    };
  }

  private static final class Guava implements Locks {
    private final CycleDetectingLockFactory factory =
        CycleDetectingLockFactory.newInstance(CycleDetectingLockFactory.Policies.THROW);

    @Override
    public Lock newLock(String name) {
      return factory.newReentrantLock(name);
    }

    @Override
    public ReadWriteLock newReadWriteLock(String name) {
      return factory.newReentrantReadWriteLock(name);
    }
  }
}
