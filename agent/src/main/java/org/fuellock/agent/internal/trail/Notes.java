package org.fuellock.agent.internal.trail;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Notes on the program's objects, by identity hash, in a table of fixed size. It keeps no object
 * alive and never grows. A note may be pushed out by a later one, and then a report says less.
 */
public final class Notes<T> {
  private static final int SLOTS = 1 << 13;

  private record Entry<T>(int hash, T note) {}

  private final AtomicReferenceArray<@Nullable Entry<T>> table = new AtomicReferenceArray<>(SLOTS);

  Notes() {}

  public @Nullable T get(Object subject) {
    return byHash(System.identityHashCode(subject));
  }

  public @Nullable T byHash(int hash) {
    Entry<T> entry = table.get(hash & (SLOTS - 1));
    return entry != null && entry.hash() == hash ? entry.note() : null;
  }

  void put(Object subject, T note) {
    int hash = System.identityHashCode(subject);
    // Release: a reader needs the entry whole, but no order with the writer's later reads.
    table.setRelease(hash & (SLOTS - 1), new Entry<>(hash, note));
  }

  void remove(Object subject) {
    table.set(System.identityHashCode(subject) & (SLOTS - 1), null);
  }

  /** Returns the note that the subject has afterwards. Of two that race, both get the same. */
  T putIfAbsent(Object subject, T note) {
    int hash = System.identityHashCode(subject);
    while (true) {
      Entry<T> entry = table.get(hash & (SLOTS - 1));
      if (entry != null && entry.hash() == hash) {
        return entry.note();
      }
      if (table.compareAndSet(hash & (SLOTS - 1), entry, new Entry<>(hash, note))) {
        return note;
      }
    }
  }
}
