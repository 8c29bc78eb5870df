package org.fuellock.agent.internal.heap;

import static org.fuellock.agent.internal.heap.ObjectIndex.NONE;

import java.io.IOException;
import java.util.Arrays;

/**
 * The state of a breadth-first search: a mark for each object, and the queue. The queue is kept
 * whole, and each <b>entry</b> has the entry from which it was reached, so it also holds a shortest
 * path to every marked object. A root has a negative number of its caller's in that place.
 */
final class Traversal {
  private static final int GROUP_BITS = 10;
  private static final int GROUPS = 1 << GROUP_BITS;
  private static final int MIN_GROUPED = 4 * GROUPS;

  private final int groupShift;
  private final OffHeapLongs marks;

  /** The object in the upper half of each, and where it came from in the lower. */
  private final OffHeapLongs queue;

  private int head;
  private int tail;
  private int marked;

  /** It has room for so many entries. */
  Traversal(HeapGraph graph, long capacity) throws IOException {
    int objectBits = Integer.SIZE - Integer.numberOfLeadingZeros(graph.size());
    this.groupShift = Integer.SIZE + Math.max(0, objectBits - GROUP_BITS);
    this.marks = graph.folder.allocate(OffHeapLongs.lengthForBits(graph.size()));
    this.queue = graph.folder.allocate(capacity);
  }

  /** Marks and queues an object, and returns its entry; or {@code NONE} if it had its mark. */
  int add(int object, int from) {
    if (object == NONE || !marks.setBit(object)) {
      return NONE;
    }
    marked++;
    return addAgain(object, from);
  }

  /** Gives one more entry to an object that has its mark. */
  int addAgain(int object, int from) {
    queue.set(tail, ((long) object << Integer.SIZE) | Integer.toUnsignedLong(from));
    return tail++;
  }

  /** Expands each entry that has not had its turn, and those that are added meanwhile. */
  void drain(ReferenceBatch batch) {
    while (head < tail) {
      for (int end = tail; head < end; ) {
        int count = Math.min(end - head, ReferenceBatch.MAX_ENTRIES);
        batch.expand(head, count);
        head += count;
      }
      if (tail - head >= MIN_GROUPED) {
        groupByAddress();
      }
    }
  }

  /**
   * Puts the waiting entries roughly in the order of their objects, so that a large dump is read
   * from front to back. They are all equally far from the roots, and none is yet another's source.
   * This is one pass of a radix sort in place.
   */
  private void groupByAddress() {
    int[] next = new int[GROUPS + 1];
    next[0] = head;
    for (int entry = head; entry < tail; entry++) {
      next[groupOf(queue.get(entry)) + 1]++;
    }
    for (int group = 0; group < GROUPS; group++) {
      next[group + 1] += next[group];
    }
    int[] ends = Arrays.copyOfRange(next, 1, next.length);
    for (int group = 0; group < GROUPS; group++) {
      while (next[group] < ends[group]) {
        long moved = queue.get(next[group]);
        int place = next[groupOf(moved)]++;
        if (groupOf(moved) != group) {
          queue.set(next[group], queue.get(place));
          queue.set(place, moved);
        }
      }
    }
  }

  private int groupOf(long element) {
    return (int) (element >>> groupShift);
  }

  /** Returns the first entry of an object, or {@code NONE}. It searches the queue. */
  int entryOf(int object) {
    if (!isMarked(object)) {
      return NONE;
    }
    int entry = 0;
    while (objectAt(entry) != object) {
      entry++;
    }
    return entry;
  }

  boolean isMarked(int object) {
    return marks.hasBit(object);
  }

  /** Returns the number of entries. */
  int size() {
    return tail;
  }

  int marked() {
    return marked;
  }

  int objectAt(int entry) {
    return (int) (queue.get(entry) >>> Integer.SIZE);
  }

  int sourceOf(int entry) {
    return (int) queue.get(entry);
  }

  /** Returns the number that the caller gave to the root of an entry's path. */
  int rootOf(int entry) {
    int source = entry;
    while (source >= 0) {
      source = sourceOf(source);
    }
    return source;
  }

  void clear() {
    marks.clear();
    head = 0;
    tail = 0;
    marked = 0;
  }
}
