package org.fuellock.simulator.engine;

import java.util.Arrays;

/**
 * Threads by the time at which each goes on, ties in order of arrival. It is a binary heap in which
 * a thread knows its slot, so that a wake-up can move it forward and nothing is allocated.
 */
final class EventQueue {
  private ModelThread[] heap = new ModelThread[8];
  private int size;
  private long arrivals;

  /** Returns the time of the first event, or {@code Long.MAX_VALUE} if there is none. */
  long nextTime() {
    return size == 0 ? Long.MAX_VALUE : heap[0].due;
  }

  /** Adds the thread. If it has an event already, the earlier time stands. */
  void add(ModelThread thread, long time) {
    int slot = thread.slot;
    if (slot < 0) {
      if (size == heap.length) {
        heap = Arrays.copyOf(heap, 2 * size);
      }
      slot = size++;
    } else if (thread.due <= time) {
      return;
    }
    thread.due = time;
    thread.order = arrivals++;
    while (slot > 0 && precedes(thread, heap[(slot - 1) / 2])) {
      put(heap[(slot - 1) / 2], slot);
      slot = (slot - 1) / 2;
    }
    put(thread, slot);
  }

  ModelThread removeFirst() {
    ModelThread first = heap[0];
    ModelThread last = heap[--size];
    int slot = 0;
    for (int child = 1; child < size; child = 2 * slot + 1) {
      if (child + 1 < size && precedes(heap[child + 1], heap[child])) {
        child++;
      }
      if (precedes(last, heap[child])) {
        break;
      }
      put(heap[child], slot);
      slot = child;
    }
    put(last, slot);
    first.slot = -1;
    return first;
  }

  private void put(ModelThread thread, int slot) {
    heap[slot] = thread;
    thread.slot = slot;
  }

  private static boolean precedes(ModelThread a, ModelThread b) {
    return a.due < b.due || (a.due == b.due && a.order < b.order);
  }
}
