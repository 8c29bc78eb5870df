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
import org.fuellock.locks.internal.waiting.Outcome;
import org.fuellock.locks.internal.waiting.Parker;
import org.fuellock.locks.internal.waiting.WaitLimit;
import org.fuellock.locks.internal.waiting.WaitQueue;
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
  private final WaitQueue returning = new WaitQueue();

  /** Ghost: the holder's κ threw, so no client holds the lock and no client's η may run. */
  private boolean backingOut;

  AbstractAuxLock(@Nullable String name, @Nullable Level level) {
    this.name = name;
    this.resource = Resource.transferable(name, level);
  }

  /** The paper's {@code acquire}. It takes its own {@link Degree#OPERATION}. */
  abstract Outcome take(Aux eta, Aux kappa, WaitLimit limit);

  /**
   * The paper's {@code release}, paid for by {@link #payForRelease}. Erased, it allocates nothing.
   */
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
    lock.take(Aux.NONE, Aux.NONE, WaitLimit.timed(1));
    lock.unlock();
  }

  // The client's ghost code

  @Override
  public void acquire(Aux eta, Aux kappa) {
    acquire(eta, kappa, WaitLimit.UNLIMITED).restoreInterrupt();
  }

  @Override
  public void acquireInterruptibly(Aux eta, Aux kappa) throws InterruptedException {
    WaitLimit.checkInterrupt();
    acquire(eta, kappa, WaitLimit.INTERRUPTIBLE).orThrow();
  }

  @Override
  public boolean tryAcquire(Aux kappa) {
    return acquire(Aux.NONE, kappa, WaitLimit.NONE).succeeded();
  }

  @Override
  public boolean tryAcquire(Aux eta, Aux kappa, long time, TimeUnit unit)
      throws InterruptedException {
    WaitLimit limit = WaitLimit.of(time, unit);
    WaitLimit.checkInterrupt();
    return acquire(eta, kappa, limit).orThrow();
  }

  final Outcome acquire(Aux eta, Aux kappa, WaitLimit limit) {
    requireNonNull(eta, "eta");
    requireNonNull(kappa, "kappa");
    return Ghost.ENABLED
        ? checkedTake(eta, kappa, limit, limit.claim(resource))
        : take(Aux.NONE, Aux.NONE, limit);
  }

  @Override
  public void release(Aux kappa) {
    requireNonNull(kappa, "kappa");
    if (Ghost.ENABLED) {
      checkedRelease(
          kappa,
          catching -> {
            give(catching);
            return true;
          });
    } else {
      give(Aux.NONE);
    }
  }

  // The classic style: the lock supplies the ghost code

  @Override
  public void lock() {
    lock(WaitLimit.UNLIMITED).restoreInterrupt();
  }

  @Override
  public void lockInterruptibly() throws InterruptedException {
    lockUnlessInterrupted(WaitLimit.INTERRUPTIBLE);
  }

  @Override
  public boolean tryLock() {
    return lock(WaitLimit.NONE).succeeded();
  }

  @Override
  public boolean tryLock(long time, TimeUnit unit) throws InterruptedException {
    return lockUnlessInterrupted(WaitLimit.of(time, unit));
  }

  /**
   * A fair lock may be handed to a thread that an interrupt has just woken. With no κ of the
   * client's to undo, the thread can pass the lock on, and need not set its flag again.
   */
  private boolean lockUnlessInterrupted(WaitLimit limit) throws InterruptedException {
    WaitLimit.checkInterrupt();
    Outcome outcome = lock(limit);
    if (outcome == Outcome.SUCCEEDED_INTERRUPTED) {
      give(Ghost.ENABLED ? () -> resource.release(1) : Aux.NONE);
      throw new InterruptedException();
    }
    return outcome.orThrow();
  }

  private Outcome lock(WaitLimit limit) {
    return Ghost.ENABLED
        ? checkedLock(limit, limit.claim(resource))
        : take(Aux.NONE, Aux.NONE, limit);
  }

  private Outcome checkedLock(WaitLimit limit, Claim claim) {
    return checkedTake(() -> expectHolder(limit), claim::grant, limit, claim);
  }

  private void expectHolder(WaitLimit limit) {
    Signal hold = resource.hold();
    if (hold != null && !limit.isBounded()) {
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
  private Outcome checkedTake(Aux eta, Aux kappa, WaitLimit limit, Claim claim) {
    try (claim) {
      Aux turn =
          () -> {
            if (backingOut) {
              expectHolder(limit);
            } else {
              eta.run();
            }
          };
      CatchingKappa catching =
          new CatchingKappa(
              kappa,
              () -> {
                backingOut = true;
                claim.grant();
              });
      Outcome outcome = take(turn, catching, limit);
      if (catching.failed()) {
        give(
            () -> {
              backingOut = false;
              resource.release(1);
            });
        outcome.restoreInterrupt();
        catching.<RuntimeException>rethrow();
      }
      return outcome;
    }
  }

  final boolean checkedRelease(Aux kappa, Predicate<Aux> release) {
    resource.checkRelease();
    requireLocked();
    payForRelease();
    CatchingKappa catching = new CatchingKappa(kappa, Aux.NONE);
    boolean released = release.test(catching);
    catching.<RuntimeException>rethrow();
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
    protected WaitQueue returning() {
      return returning;
    }

    @Override
    protected void signalled() {
      returning.wakeHead();
    }

    @Override
    protected Outcome retake(@Nullable Waiter place, int holdCount, Claim claim) {
      claim.watch();
      if (place == null) {
        return relock(WaitLimit.UNLIMITED, claim);
      }
      Outcome first = waitToBeFirst(place, claim);
      try {
        return relock(WaitLimit.signalled(new Leaving(returning, place)), claim)
            .withInterruptOf(first);
      } catch (Throwable t) {
        first.restoreInterrupt();
        throw t;
      }
    }

    private Outcome waitToBeFirst(Waiter place, Claim claim) {
      try (Parker parker = new Parker(place, AbstractAuxLock.this, WaitLimit.UNLIMITED)) {
        while (returning.head() != place) {
          parker.pause();
          claim.watch();
        }
        return parker.outcome(true);
      }
    }

    private Outcome relock(WaitLimit limit, Claim claim) {
      return Ghost.ENABLED ? checkedLock(limit, claim) : take(Aux.NONE, Aux.NONE, limit);
    }
  }

  /** Not a lambda, whose linking could fail in a full heap with an error that is not retried. */
  private record Leaving(WaitQueue queue, Waiter waiter) implements Runnable {
    @Override
    public void run() {
      queue.leave(waiter);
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
