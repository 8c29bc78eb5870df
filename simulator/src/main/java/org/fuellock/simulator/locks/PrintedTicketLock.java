package org.fuellock.simulator.locks;

import java.util.concurrent.atomic.AtomicLong;
import org.fuellock.simulator.engine.Hooks;

/** The paper's ticket lock as printed, with each counter in a line of its own. */
class PrintedTicketLock extends SpinningLock {
  private final AtomicLong next = new AtomicLong();
  private final AtomicLong owner = new AtomicLong();

  @Override
  public final void lock() {
    long ticket = next.getAndIncrement();
    while (owner.get() != ticket) {
      Hooks.spinUntilWrite();
    }
  }

  @Override
  public final void unlock() {
    owner.set(owner.get() + 1);
  }

  final boolean alone() {
    return next.get() == owner.get() + 1;
  }
}
