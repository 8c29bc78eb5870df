package org.fuellock.bench.loads;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLongArray;

/** What {@link PlainSpinLock} is to {@code SpinLock}, for {@code TicketLock}. */
final class PlainTicketLock {
  private static final int MIDDLE = 8;
  private static final long STEP = 2;
  private static final long GAPS = 1;
  private static final VarHandle OWNER = Fields.handle(MethodHandles.lookup(), "owner", long.class);

  private final AtomicLongArray next = new AtomicLongArray(2 * MIDDLE);
  private volatile long owner;
  private long knownNext;

  void acquire() {
    long serving = owner;
    if (next.get(MIDDLE) != serving || !next.compareAndSet(MIDDLE, serving, serving + STEP)) {
      throw new IllegalStateException("contended");
    }
  }

  void release() {
    long serving = owner & ~GAPS;
    if (knownNext - serving <= 0) {
      knownNext = next.get(MIDDLE);
    }
    if (knownNext - serving <= 0 || !OWNER.compareAndSet(this, serving, serving + STEP)) {
      throw new IllegalMonitorStateException("not locked");
    }
    if (next.get(MIDDLE) != serving + STEP) {
      throw new IllegalStateException("contended");
    }
  }
}
