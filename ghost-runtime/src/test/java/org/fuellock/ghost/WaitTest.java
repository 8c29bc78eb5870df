package org.fuellock.ghost;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Reentrant holds change while a cycle is being read. Each test makes one such change between the
 * two looks at a {@link Wait}; if the second missed it, the result would be a false deadlock.
 */
@CheckedOnly
class WaitTest {
  private final ToyLock lock = ToyLock.of(true, "a");
  private final Puppet holder = Puppet.plain();
  private final Puppet waiter = Puppet.plain();
  private Resource.Claim claim;
  private Wait wait;

  @BeforeEach
  void look() {
    holder.run(lock::lock);
    claim = waiter.get(lock.resource::claim);
    waiter.run(claim::watch);
    synchronized (Rules.MUTEX) {
      wait = Wait.of((ThreadState) waiter.thread);
    }
    assertTrue(wait.isExact());
    assertFalse(wait.isOver());
  }

  @AfterEach
  void end() {
    holder.close();
    waiter.close();
  }

  @Test
  void itIsOverWhenTheHolderHasReleased() {
    holder.run(lock::unlock);
    assertTrue(wait.isOver());
  }

  @Test
  void itIsOverWhenTheSameThreadHoldsAnew() {
    holder.run(lock::unlock);
    holder.run(lock::lock);
    assertTrue(wait.isOver());
  }

  @Test
  void itIsOverWhenAnotherThreadHolds() {
    holder.run(lock::unlock);
    try (Puppet next = Puppet.plain()) {
      next.run(lock::lock);
      assertTrue(wait.isOver());
    }
  }

  @Test
  void itIsOverWhenTheWaiterHasMovedOn() {
    waiter.run(claim::close);
    assertTrue(wait.isOver());
  }

  @Test
  void itGoesOnThroughAReentry() {
    holder.run(() -> lock.nest(lock));
    assertFalse(wait.isOver());
  }

  @Test
  void aWaitForAThreadIsOverWhenThatHasEnded() {
    Wait join = Wait.forEndOf((ThreadState) waiter.thread, (ThreadState) holder.thread);
    assertFalse(join.isOver());
    holder.close();
    assertTrue(join.isOver());
  }

  @Test
  void aHolderThatReleasedBeforeItBeganToWaitIsInNoCycle() {
    Interloper other =
        new Interloper(
            new Obligation(Place.ofLock("b", null), (ThreadState) waiter.thread, Site.UNKNOWN));
    new Acquisition(other, (ThreadState) holder.thread, Site.UNKNOWN, /* endless= */ true, null)
        .publish();
    WaitCycle cycle = cycle();
    assertTrue(cycle.hasSameWaitsAs(cycle()));
    assertFalse(cycle.hasSameWaitsAs(new WaitCycle(cycle.waits().subList(0, 1))));
    other.onLook = () -> holder.run(() -> lock.resource.release(1));
    assertNull(cycle());
  }

  private WaitCycle cycle() {
    synchronized (Rules.MUTEX) {
      return WaitCycle.through((ThreadState) waiter.thread);
    }
  }

  /** A resource that is held for good, and lets a test act just as that hold is read. */
  private static final class Interloper extends Holds {
    private final Obligation hold;
    private Runnable onLook = () -> {};

    Interloper(Obligation hold) {
      super("b", null);
      this.hold = hold;
    }

    @Override
    Obligation openHold() {
      onLook.run();
      return hold;
    }

    @Override
    void requireMayWait(ThreadState thread, Site site) {
      throw new UnsupportedOperationException();
    }

    @Override
    Obligation charge(ThreadState thread, Site site, boolean ordered) {
      throw new UnsupportedOperationException();
    }

    @Override
    void discharge(Obligation open) {
      throw new UnsupportedOperationException();
    }

    @Override
    ProgressViolation unlockedByAnother(ThreadState thread, Obligation open, ThreadState owner) {
      throw new UnsupportedOperationException();
    }
  }
}
