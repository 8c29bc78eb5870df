package org.fuellock.agent.internal.heap;

import java.io.IOException;
import java.util.function.IntConsumer;

/**
 * Finds the objects that survived the dump's garbage collection, though no root that the dump lists
 * leads to them by any reference. Something unlisted keeps them: a field of a {@code Class}, as
 * with a {@code ClassValue}; the JVM itself; or an object that the JIT compiler has dissolved.
 *
 * <p>It goes on from where a search has stopped, so it visits no object twice but those of which
 * that search has cut a reference.
 */
final class UnlistedRoots {
  private final HeapGraph graph;
  private final Traversal searched;
  private final Traversal rest;

  private UnlistedRoots(HeapGraph graph, Traversal searched) throws IOException {
    this.graph = graph;
    this.searched = searched;
    this.rest = new Traversal(graph, graph.size() - searched.marked());
  }

  /**
   * Visits those objects.
   *
   * @param cut has a bit for each marked object that has a reference which was not followed
   */
  static void forEach(HeapGraph graph, Traversal searched, OffHeapLongs cut, IntConsumer visitor)
      throws IOException {
    UnlistedRoots roots = new UnlistedRoots(graph, searched);
    roots.markListed(cut);
    for (int object = 0; object < graph.size(); object++) {
      if (!searched.isMarked(object) && !roots.rest.isMarked(object)) {
        visitor.accept(object);
      }
    }
  }

  private void markListed(OffHeapLongs cut) {
    HeapGraph.ReferenceVisitor follow = (field, target) -> add(target);
    for (int object = 0; object < graph.size(); object++) {
      if (cut.hasBit(object)) {
        graph.forEachReference(object, follow);
      }
    }
    for (int place = 0; place < graph.classes.size(); place++) {
      add(graph.classes.objectAt(place));
      graph.classes.forEachStaticField(graph.classes.objectAt(place), (name, value) -> add(value));
    }
    graph.roots.forEachNativeReference(this::add);
    graph.roots.forEachThread(
        thread -> {
          add(thread);
          graph.roots.forEachOnStack(thread, (object, depth) -> add(object));
        });
    rest.drain(new ReferenceBatch(graph, rest, (entry, field, target) -> add(target)));
  }

  private void add(int object) {
    if (object != ObjectIndex.NONE && !searched.isMarked(object)) {
      rest.add(object, -1);
    }
  }
}
