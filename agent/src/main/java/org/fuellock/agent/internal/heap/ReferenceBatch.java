package org.fuellock.agent.internal.heap;

import static org.fuellock.agent.internal.heap.ObjectIndex.NONE;

import org.fuellock.agent.internal.heap.DumpedClass.DumpedField;
import org.jspecify.annotations.Nullable;

/**
 * Reads the references of many entries of a {@link Traversal} at once, in their order.
 *
 * <p>To get from an object to the mark of one that it refers to takes four reads, each at an
 * address that the one before gives, and in a large dump each misses the cache. Here each step is a
 * short loop over many objects, so the processor can overlap the misses.
 */
final class ReferenceBatch {
  /** Takes a reference from the object of an entry to one that had no mark. */
  interface Visitor {
    void visit(int entry, @Nullable DumpedField field, int target);
  }

  static final int MAX_ENTRIES = 128;
  private static final int MAX_REFERENCES = 256;

  private final HeapGraph graph;
  private final Traversal traversal;
  private final Visitor visitor;
  private final HeapGraph.IdVisitor gatherer = this::gather;

  // By entry.
  private final long[] positions = new long[MAX_ENTRIES];
  private final int[] tags = new int[MAX_ENTRIES];

  /** Storing these keeps the compiler from dropping the reads. */
  private final int[] prefetched = new int[MAX_ENTRIES];

  // By reference.
  private final int[] entries = new int[MAX_REFERENCES];
  private final @Nullable DumpedField[] fields = new DumpedField[MAX_REFERENCES];
  private final long[] ids = new long[MAX_REFERENCES];
  private final long[] words = new long[MAX_REFERENCES];
  private final long[] bits = new long[MAX_REFERENCES];
  private final int[] targets = new int[MAX_REFERENCES];
  private final boolean[] isMarked = new boolean[MAX_REFERENCES];

  private int entry;
  private int references;

  ReferenceBatch(HeapGraph graph, Traversal traversal, Visitor visitor) {
    this.graph = graph;
    this.traversal = traversal;
    this.visitor = visitor;
  }

  /** Visits the references of at most {@link #MAX_ENTRIES} entries. */
  void expand(int first, int count) {
    for (int i = 0; i < count; i++) {
      positions[i] = graph.index.positionOf(traversal.objectAt(first + i));
    }
    for (int i = 0; i < count; i++) {
      tags[i] = graph.file.tagAt(positions[i]);
      prefetched[i] = graph.file.prefetch(positions[i]);
    }
    for (int i = 0; i < count; i++) {
      entry = first + i;
      graph.forEachId(tags[i], positions[i], gatherer);
    }
    flush();
  }

  private void gather(@Nullable DumpedField field, long id) {
    entries[references] = entry;
    fields[references] = field;
    ids[references++] = id;
    if (references == MAX_REFERENCES) {
      flush();
    }
  }

  private void flush() {
    for (int i = 0; i < references; i++) {
      words[i] = graph.index.wordOf(ids[i]);
    }
    for (int i = 0; i < references; i++) {
      bits[i] = graph.index.bitsAt(words[i]);
    }
    for (int i = 0; i < references; i++) {
      targets[i] = graph.index.numberOf(ids[i], words[i], bits[i]);
    }
    for (int i = 0; i < references; i++) {
      isMarked[i] = targets[i] == NONE || traversal.isMarked(targets[i]);
    }
    for (int i = 0; i < references; i++) {
      if (!isMarked[i]) {
        visitor.visit(entries[i], fields[i], targets[i]);
      }
    }
    references = 0;
  }
}
