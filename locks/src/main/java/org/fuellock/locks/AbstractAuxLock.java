package org.fuellock.locks;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.Resource;
import org.fuellock.ghost.Resource.Claim;
import org.fuellock.ghost.Signal;
import org.fuellock.locks.internal.waiting.ConditionQueue;
import org.fuellock.locks.internal.waiting.Line;
import org.fuellock.locks.internal.waiting.Parker;
import org.fuellock.locks.internal.waiting.Patience;
import org.fuellock.locks.internal.waiting.Waiter;
import org.jspecify.annotations.Nullable;

/**
 * All of {@link AuxLock} in terms of a figure's two functions, {@link #take} and {@link #give}.
 * Those can rely on a κ that does not throw. Erased, they are passed {@link Aux#NONE}, so the
 * client's lambdas go nowhere and the JIT does not allocate them.
 *
 * <p>Public methods are not final so that javac bridges them into the public subclasses, where
 * reflection can reach them.
 */
abstract class AbstractAuxLock implements AuxLock {
  final Resource resource;

  private final @Nullable String name;

  /** Threads that conditions have signalled, and that have not yet queued for the lock. */
  private final Line returning = new Line();

  /** Ghost: the holder's κ threw, so no client holds the lock and no client's η may run. */
  private boolean backingOut;

  AbstractAuxLock(@Nullable String name, @Nullable Level level) {
    this.name = name;
    this.resource = Resource.transferable(name, level);
  }

  /** The paper's {@code acquire}. It takes its own {@link Degree#OPERATION}. */
  abstract boolean take(Aux eta, Aux kappa, Patience patience);

  /** The paper's {@code release}, paid for by {@link #payForRelease}. Erased, it cannot fail. */
  abstract void give(Aux kappa);

  abstract boolean isLocked();

  void payForRelease() {
    Ghost.lower(Degree.OPERATION, 0, Degree.ZERO);
  }

  /**
   * Runs a lock through its paths once. Linking a call site allocates, and a class whose
   * initializer runs out of memory is lost for good; neither must first happen in a full heap.
   */
  static void rehearse(AbstractAuxLock lock) {
    lock.lock();
    lock.take(Aux.NONE, Aux.NONE, Patience.timed(1));
    lock.unlock();
  }

  // The client's ghost code

  @Override
  public void acquire(Aux eta, Aux kappa) {
    acquire(eta, kappa, Patience.UNLIMITED);
  }

  @Override
  public void acquireInterruptibly(Aux eta, Aux kappa) throws InterruptedException {
    Patience.checkInterrupt();
    Patience.orInterrupted(acquire(eta, kappa, Patience.INTERRUPTIBLE));
  }

  @Override
  public boolean tryAcquire(Aux kappa) {
    return acquire(Aux.NONE, kappa, Patience.NONE);
  }

  @Override
  public boolean tryAcquire(Aux eta, Aux kappa, long time, TimeUnit unit)
      throws InterruptedException {
    Patience patience = Patience.of(time, unit);
    Patience.checkInterrupt();
    return Patience.orInterrupted(acquire(eta, kappa, patience));
  }

  final boolean acquire(Aux eta, Aux kappa, Patience patience) {
    requireNonNull(eta, "eta");
    requireNonNull(kappa, "kappa");
    return Ghost.ENABLED
        ? checkedTake(eta, kappa, patience, patience.claim(resource))
        : take(Aux.NONE, Aux.NONE, patience);
  }

  @Override
  public void release(Aux kappa) {
    requireNonNull(kappa, "kappa");
    if (Ghost.ENABLED) {
      checkedRelease(
          kappa,
          contained -> {
            give(contained);
            return true;
          });
    } else {
      give(Aux.NONE);
    }
  }

  // The classic style: the lock supplies the ghost code

  @Override
  public void lock() {
    lock(Patience.UNLIMITED);
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    Patience.checkInterrupt();
    Patience.orInterrupted(lock(Patience.INTERRUPTIBLE));
  }

  @Override
  public boolean tryLock() {
    return lock(Patience.NONE);
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    Patience patience = Patience.of(time, unit);
    Patience.checkInterrupt();
    return Patience.orInterrupted(lock(patience));
  }

  private boolean lock(Patience patience) {
    return Ghost.ENABLED
        ? checkedLock(patience, patience.claim(resource))
        : take(Aux.NONE, Aux.NONE, patience);
  }

  private boolean checkedLock(Patience patience, Claim claim) {
    return checkedTake(() -> expectHolder(patience), claim::grant, patience, claim);
  }

  private void expectHolder(Patience patience) {
    Signal hold = resource.hold();
    if (hold != null && !patience.isBounded()) {
      Ghost.expecting(() -> hold).run();
    }
  }

  @Override
  public void unlock() {
    if (Ghost.ENABLED) {
      resource.checkHolder();
      release(() -> resource.release(1));
    } else {
      give(Aux.NONE);
    }
  }

  @Override
  public Signal obligation() {
    Signal hold = Ghost.ENABLED ? resource.hold() : Ghost.newSignal("erased");
    if (hold == null) {
      throw new IllegalStateException(this + " has no obligation: it was not taken with lock()");
    }
    return hold;
  }

  // What checking adds around the two functions

  /**
   * A κ that throws has still been given the lock, perhaps by a releaser that has long returned. So
   * its thread holds the lock in the classic style just long enough to release it.
   */
  private boolean checkedTake(Aux eta, Aux kappa, Patience patience, Claim claim) {
    try (claim) {
      Aux turn =
          () -> {
            if (backingOut) {
              expectHolder(patience);
            } else {
              eta.run();
            }
          };
      Contained contained =
          new Contained(
              kappa,
              () -> {
                backingOut = true;
                claim.grant();
              });
      boolean acquired = take(turn, contained, patience);
      if (contained.failed()) {
        give(
            () -> {
              backingOut = false;
              resource.release(1);
            });
        contained.<RuntimeException>rethrow();
      }
      return acquired;
    }
  }

  final boolean checkedRelease(Aux kappa, Predicate<Aux> release) {
    resource.checkRelease();
    requireLocked();
    payForRelease();
    Contained contained = new Contained(kappa, Aux.NONE);
    boolean released = release.test(contained);
    contained.<RuntimeException>rethrow();
    return released;
  }

  final void requireLocked() {
    if (!isLocked()) {
      throw notLocked();
    }
  }

  final IllegalMonitorStateException notLocked() {
    return new IllegalMonitorStateException(identity() + " is not locked");
  }

  // Conditions

  @Override
  public Condition newCondition() {
    return new AuxCondition(Aux.NONE);
  }

  @Override
  public Condition newCondition(Supplier<Signal> awaited) {
    return new AuxCondition(Ghost.expecting(requireNonNull(awaited, "awaited")));
  }

  /**
   * A signalled thread has to queue for the lock by itself. So that they do it in order, each waits
   * in {@link #returning} until the one before it has its place.
   */
  private final class AuxCondition extends ConditionQueue {
    AuxCondition(Aux eta) {
      super(eta);
    }

    @Override
    protected void requireHeld() {
      requireLocked();
    }

    @Override
    protected Claim reclaim() {
      return resource.reclaim();
    }

    @Override
    protected int releaseAll() {
      unlock();
      return 1;
    }

    @Override
    protected Line returning() {
      return returning;
    }

    @Override
    protected void signalled() {
      returning.wakeHead();
    }

    @Override
    protected void retake(@Nullable Waiter place, int holdCount, Claim claim) {
      claim.watch();
      Patience patience = place == null ? Patience.UNLIMITED : waitToBeFirst(place, claim);
      if (Ghost.ENABLED) {
        checkedLock(patience, claim);
      } else {
        take(Aux.NONE, Aux.NONE, patience);
      }
    }

    private Patience waitToBeFirst(Waiter place, Claim claim) {
      try (Parker parker = new Parker(place, AbstractAuxLock.this, Patience.UNLIMITED)) {
        while (returning.head() != place) {
          parker.pause();
          claim.watch();
        }
      }
      return Patience.signalled(() -> returning.leave(place));
    }
  }

  /** Returns the lock's class, its name if it has one, and whether it is locked. */
  @Override
  public String toString() {
    return identity() + (isLocked() ? "[Locked]" : "[Unlocked]");
  }

  private String identity() {
    return super.toString() + (name == null ? "" : " \"" + name + "\"");
  }
}
