package org.fuellock.agent.internal.record;

import org.fuellock.agent.internal.jdk.CodeOwner;

/** Makes up what the hooks would have recorded, for threads that are never started. */
public final class FakeRecords {
  private FakeRecords() {}

  public static ThreadRecord of(String name, CodeOwner origin) {
    return new ThreadRecord(new Thread(name), origin, null, null);
  }

  public static void join(ThreadRecord record, Object threadOrFuture) {
    record.awaited = threadOrFuture;
  }

  public static void askInterruptibly(ThreadRecord record) {
    record.asksInterruptibly = true;
  }

  public static void workFor(ThreadRecord record, Object pool) {
    record.pool = pool;
  }
}
