package org.fuellock.ghost;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicBoolean;
import org.fuellock.ghost.internal.report.Site;
import org.fuellock.ghost.internal.rules.Rules;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.Waiting;
import org.fuellock.ghost.internal.waits.ObservedWait;
import org.fuellock.ghost.internal.waits.WaitCycle;
import org.fuellock.testing.CheckedOnly;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Reentrant holds change while a cycle is being read. Each test makes one such change between the
 * two looks at a {@link ObservedWait}; if the second missed it, the result would be a false
 * deadlock.
 */
@CheckedOnly
class WaitTest {
  private final ToyLock lock = ToyLock.of(true, "a");
  private final Puppet holder = Puppet.plain();
  private final Puppet waiter = Puppet.plain();
  private Resource.Claim claim;
  private ObservedWait wait;

  @BeforeEach
  void look() {
    holder.run(lock::lock);
    claim = waiter.get(lock.resource::claim);
    waiter.run(claim::watch);
    wait = waitOf(waiter);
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
    waiter.thread.state.waiting.join(holder.thread.state);
    ObservedWait join = waitOf(waiter);
    assertFalse(join.isOver());
    holder.close();
    assertTrue(join.isOver());
  }

  @Test
  void aHolderThatReleasedBeforeItBeganToWaitIsInNoCycle() {
    Obligation other = waiter.owe("b").obligation;
    AtomicBoolean releaseOnLook = new AtomicBoolean();
    Waiting.Holdable interloper =
        () -> {
          if (releaseOnLook.get()) {
            holder.run(() -> lock.resource.release(1));
          }
          return other;
        };
    holder.thread.state.waiting.ask(interloper, Site.UNKNOWN, false, false);
    assertEquals(2, cycle().waits().size());
    releaseOnLook.set(true);
    assertNull(cycle());
  }

  /** The test is neither of the two threads: anybody may examine a wait. */
  private WaitCycle cycle() {
    synchronized (Rules.MUTEX) {
      return waiter.thread.state.waiting.examine();
    }
  }

  private static ObservedWait waitOf(Puppet puppet) {
    synchronized (Rules.MUTEX) {
      return puppet.thread.state.waiting.look(puppet.thread.state.waiting);
    }
  }
}
