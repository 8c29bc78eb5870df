package org.fuellock.agent.internal.heap;

import static org.fuellock.agent.internal.heap.ObjectIndex.NONE;

import java.io.IOException;
import java.util.function.IntConsumer;

/**
 * The state of a breadth-first search: a mark for each object, and the queue. The queue is kept
 * whole, and each <b>entry</b> has the entry from which it was reached, so it also holds a shortest
 * path to every marked object. A root has a negative number of its caller's in that place.
 */
final class Traversal {
  private final OffHeapLongs marks;

  /** The object in the upper half of each, and where it came from in the lower. */
  private final OffHeapLongs queue;

  private int head;
  private int tail;
  private int marked;

  /** It has room for so many entries. */
  Traversal(HeapGraph graph, long capacity) throws IOException {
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

  /** Passes on each entry that has not had its turn, and those that are added meanwhile. */
  void drain(IntConsumer expander) {
    while (head < tail) {
      expander.accept(head++);
    }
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
