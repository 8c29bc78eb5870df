package org.fuellock.stress;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.fuellock.ghost.ProgressViolation;

/** What the tests share: a new lock, drawn from the chosen subjects, and ways to time a race. */
abstract class Race {
  static final List<Subject> ANY_LOCK = Subject.chosen();
  static final List<Subject> AUX_LOCKS = ANY_LOCK.stream().filter(Subject::takesGhostCode).toList();

  /** Heads each outcome, so that a bad one names its lock. */
  final Subject subject;

  final Lock lock;

  /** Now and then long enough that a reentrant lock is offered to its waiter. */
  private final long holdNanos =
      ThreadLocalRandom.current().nextInt(32) == 0
          ? ThreadLocalRandom.current().nextLong(400_000, 900_000)
          : momentNanos();

  // The flags are opaque, so that they add no ordering that the lock should have given.
  private final AtomicBoolean entered = new AtomicBoolean();
  private final AtomicBoolean leaving = new AtomicBoolean();

  Race() {
    this(ANY_LOCK);
  }

  Race(List<Subject> subjects) {
    subject = subjects.get(ThreadLocalRandom.current().nextInt(subjects.size()));
    lock = subject.newLock();
  }

  final <T> T locked(Supplier<T> body) {
    lock.lock();
    try {
      return body.get();
    } finally {
      lock.unlock();
    }
  }

  /** Holds the lock for a moment, and does something just before the release. */
  final void hold(Runnable last) {
    lock.lock();
    entered.setOpaque(true);
    spin(holdNanos);
    last.run();
    leaving.setOpaque(true);
    lock.unlock();
  }

  /** A timeout that ends near the end of {@link #hold}. */
  final long closeCallNanos() {
    return Math.max(1, holdNanos + momentNanos() - momentNanos());
  }

  final void awaitHolder() {
    until(entered::getOpaque);
  }

  /** Ends an attempt that raced with {@link #hold}, and says how it went. */
  final String settle(boolean acquired) {
    if (!acquired) {
      return "refused";
    }
    boolean alone = leaving.getOpaque();
    lock.unlock();
    return alone ? "acquired" : "intruded";
  }

  /** For an arbiter: tells whether the actors left the lock free. */
  final String finalState() {
    if (!lock.tryLock()) {
      return "stuck";
    }
    lock.unlock();
    return "free";
  }

  /** Up to 65 µs, every order of magnitude alike: a waiter is met arriving, spinning and parked. */
  static long momentNanos() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    return 1 + random.nextLong(1L << random.nextInt(6, 17));
  }

  static void dawdle() {
    spin(momentNanos());
  }

  /** Sometimes it also yields, or actors that share a processor would hardly ever meet. */
  private static void spin(long nanos) {
    if (ThreadLocalRandom.current().nextInt(8) == 0) {
      Thread.yield();
    }
    long end = System.nanoTime() + nanos;
    while (System.nanoTime() - end < 0) {
      Thread.onSpinWait();
    }
  }

  static void until(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      Thread.yield();
    }
  }

  /** Spins first, for a race that lasts less than a yield. */
  static void closelyUntil(BooleanSupplier condition) {
    for (int spins = 0; spins < 10_000; spins++) {
      if (condition.getAsBoolean()) {
        return;
      }
    }
    until(condition);
  }

  /** Runs {@code body}, and returns "quiet" or the kind of violation that it threw. */
  static String alarm(Runnable body) {
    try {
      body.run();
      return "quiet";
    } catch (ProgressViolation e) {
      return e.kind().name();
    }
  }
}
