package org.fuellock.stress;

import java.lang.reflect.Proxy;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Signal;
import org.fuellock.locks.AuxLock;

/** Locks with one deliberate fault each. A test that does not catch its twin proves nothing. */
@SuppressWarnings("serial") // ReentrantLock only supplies the methods that are not at fault.
final class Twins {
  private Twins() {}

  /** Tests the flag and sets it in two steps. */
  static final class WithoutCas extends ReentrantLock {
    private volatile boolean held;

    @Override
    public void lock() {
      Race.until(() -> !held);
      Thread.yield();
      held = true;
    }

    @Override
    public void unlock() {
      held = false;
    }
  }

  /** A ticket lock whose failed attempts keep the number that they drew. */
  static final class KeepsTicket extends ReentrantLock {
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger owner = new AtomicInteger();

    @Override
    public void lock() {
      int ticket = next.getAndIncrement();
      Race.until(() -> owner.get() == ticket);
    }

    @Override
    public boolean tryLock() {
      return next.getAndIncrement() == owner.get();
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) {
      return tryLock();
    }

    @Override
    public void unlock() {
      owner.incrementAndGet();
    }
  }

  /** Releases with no store-load fence, and believes its first look at the flag. */
  static final class Unfenced extends ReentrantLock {
    private final AtomicBoolean held = new AtomicBoolean();

    @Override
    public void lock() {
      Race.until(this::tryLock);
    }

    @Override
    public boolean tryLock() {
      return held.compareAndSet(false, true);
    }

    @Override
    public boolean tryLock(long time, TimeUnit unit) {
      return tryLock();
    }

    @Override
    public void unlock() {
      held.setRelease(false);
    }
  }

  /** Clears an interrupt that comes together with the lock. */
  static final class LosesInterrupt extends ReentrantLock {
    @Override
    public void lockInterruptibly() {
      lock();
      Thread.interrupted();
    }
  }

  /** Its conditions report a timeout as a signal. */
  static final class InventsSignal extends ReentrantLock {
    @Override
    public Condition newCondition() {
      Condition real = super.newCondition();
      return (Condition)
          Proxy.newProxyInstance(
              Twins.class.getClassLoader(),
              new Class<?>[] {Condition.class},
              (proxy, method, args) -> method.invoke(real, args) == null ? null : true);
    }
  }

  /** Parks its waiters and never unparks them. */
  static final class WakesNobody extends ReentrantLock {
    @Override
    public void lock() {
      while (!tryLock()) {
        LockSupport.park(this);
      }
    }
  }

  /** Runs a release's κ after the release, not at it. */
  static final class LateKappa extends ReentrantLock implements AuxLock {
    @Override
    public void acquire(Aux eta, Aux kappa) {
      lock();
      Ghost.atomic(() -> true, kappa, Aux.NONE);
    }

    @Override
    public void release(Aux kappa) {
      unlock();
      Thread.yield();
      Ghost.atomic(() -> true, kappa, Aux.NONE);
    }

    @Override
    public Signal obligation() {
      throw new IllegalStateException("this lock makes no obligations");
    }
  }
}
