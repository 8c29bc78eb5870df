package org.fuellock.agent.internal.loopanalysis;

import java.util.function.IntFunction;

/**
 * An append-only table, so that a hook can name an entry by an {@code int} constant. An entry is
 * made before the class with its hook is defined and is never moved, so a read needs no fence.
 */
final class NumberedTable<T> {
  private static final int CHUNK = 1 << 12;

  private final Object[][] chunks = new Object[CHUNK][];
  private int size;

  synchronized T add(IntFunction<T> maker) {
    if (size % CHUNK == 0) {
      chunks[size / CHUNK] = new Object[CHUNK];
    }
    T entry = maker.apply(size);
    chunks[size / CHUNK][size % CHUNK] = entry;
    size++;
    return entry;
  }

  synchronized int size() {
    return size;
  }

  @SuppressWarnings("unchecked")
  T get(int number) {
    return (T) chunks[number / CHUNK][number % CHUNK];
  }
}
