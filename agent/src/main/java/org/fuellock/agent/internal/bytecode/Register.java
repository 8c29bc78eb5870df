package org.fuellock.agent.internal.bytecode;

import java.util.function.IntFunction;

/**
 * Numbers things, so that a probe can name one by a constant. An entry is made before the class
 * with its probe is defined and is never moved, so reading it needs no fence.
 */
final class Register<T> {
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
