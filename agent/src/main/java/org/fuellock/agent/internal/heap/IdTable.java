package org.fuellock.agent.internal.heap;

import java.io.IOException;

/** A hash table outside the heap, from any {@code long} to one that is not negative. */
final class IdTable {
  static final long ABSENT = -1;

  private static final int FIRST_CAPACITY = 1 << 10;

  /** 2^64 over the golden ratio, which spreads aligned addresses (Knuth, TAOCP 6.4). */
  private static final long SPREAD = 0x9E3779B97F4A7C15L;

  private final DumpFolder folder;

  /** Pairs of a key and its value plus one, probed linearly. At most half are taken. */
  private OffHeapLongs slots;

  private int size;

  IdTable(DumpFolder folder) throws IOException {
    this.folder = folder;
    this.slots = folder.allocate(2L * FIRST_CAPACITY);
  }

  int size() {
    return size;
  }

  long get(long key) {
    return slots.get(slotOf(slots, key) + 1) - 1;
  }

  void put(long key, long value) throws IOException {
    long slot = slotOf(slots, key);
    if (slots.get(slot + 1) == 0) {
      size++;
    }
    slots.set(slot, key);
    slots.set(slot + 1, value + 1);
    if (4L * size > slots.length) {
      grow();
    }
  }

  private void grow() throws IOException {
    OffHeapLongs larger = folder.allocate(4 * slots.length);
    for (long old = 0; old < slots.length; old += 2) {
      if (slots.get(old + 1) != 0) {
        long slot = slotOf(larger, slots.get(old));
        larger.set(slot, slots.get(old));
        larger.set(slot + 1, slots.get(old + 1));
      }
    }
    slots = larger;
  }

  private static long slotOf(OffHeapLongs slots, long key) {
    long slot = ((key * SPREAD) >>> (Long.numberOfLeadingZeros(slots.length) + 1)) & ~1L;
    while (slots.get(slot + 1) != 0 && slots.get(slot) != key) {
      slot = (slot + 2) & (slots.length - 1);
    }
    return slot;
  }
}
