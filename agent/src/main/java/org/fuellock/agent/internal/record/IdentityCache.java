package org.fuellock.agent.internal.record;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A table of fixed size from identity hashes to values, so it keeps none of the program's objects
 * alive and never grows. A value may be evicted by a later one, and then a report says less.
 */
public final class IdentityCache<T> {
  private static final int SLOTS = 1 << 13;

  private record Slot<T>(int hash, T note) {}

  private final AtomicReferenceArray<@Nullable Slot<T>> table = new AtomicReferenceArray<>(SLOTS);

  IdentityCache() {}

  public @Nullable T get(Object subject) {
    return byHash(System.identityHashCode(subject));
  }

  public @Nullable T byHash(int hash) {
    Slot<T> entry = table.get(hash & (SLOTS - 1));
    return entry != null && entry.hash() == hash ? entry.note() : null;
  }

  void put(Object subject, T note) {
    putByHash(System.identityHashCode(subject), note);
  }

  void putByHash(int hash, T note) {
    // Release: a reader needs the entry whole, but no order with the writer's later reads.
    table.setRelease(hash & (SLOTS - 1), new Slot<>(hash, note));
  }

  void remove(Object subject) {
    table.set(System.identityHashCode(subject) & (SLOTS - 1), null);
  }

  /** Returns the note that the subject has afterwards. Of two that race, both get the same. */
  T putIfAbsent(Object subject, T note) {
    int hash = System.identityHashCode(subject);
    while (true) {
      Slot<T> entry = table.get(hash & (SLOTS - 1));
      if (entry != null && entry.hash() == hash) {
        return entry.note();
      }
      if (table.compareAndSet(hash & (SLOTS - 1), entry, new Slot<>(hash, note))) {
        return note;
      }
    }
  }
}
