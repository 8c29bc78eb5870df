package org.fuellock.agent.internal.heap;

import java.util.ArrayList;
import java.util.List;
import org.fuellock.agent.internal.heap.DumpedClass.DumpedField;
import org.jspecify.annotations.Nullable;

/** Puts a path of objects into words: the program's fields, and the JDK's classes between them. */
final class PathNames {
  /** A path is named by so many of the objects at each of its ends. */
  private static final int MAX_NAMED = 32;

  private final HeapGraph graph;
  private final List<String> steps = new ArrayList<>();

  /** Whether the last step was an object of the JDK's, whose insides are then left out. */
  private boolean isInsideJdk;

  private PathNames(HeapGraph graph) {
    this.graph = graph;
  }

  /** Names the path from its root to an entry of a search. */
  static List<String> of(HeapGraph graph, Traversal traversal, int last) {
    int length = 0;
    for (int at = last; at >= 0; at = traversal.sourceOf(at)) {
      length++;
    }
    int[] objects = new int[Math.min(length, 2 * MAX_NAMED)];
    for (int at = last, place = length - 1, next = objects.length - 1; at >= 0; place--) {
      if (place < MAX_NAMED || place >= length - MAX_NAMED) {
        objects[next--] = traversal.objectAt(at);
      }
      at = traversal.sourceOf(at);
    }
    int gap = length > objects.length ? MAX_NAMED - 1 : -1;
    PathNames names = new PathNames(graph);
    for (int i = 0; i < objects.length; i++) {
      int next = i + 1 < objects.length ? objects[i + 1] : ObjectIndex.NONE;
      if (i != gap) {
        names.add(objects[i], next);
      }
    }
    return List.copyOf(names.steps);
  }

  private void add(int object, int next) {
    if (graph.isClass(object)) {
      step(staticField(object, next));
      return;
    }
    DumpedClass type = graph.classOf(object);
    DumpedField field = fieldTo(object, next);
    if (type.isJdk) {
      if (!isInsideJdk) {
        step(type.simpleName());
      }
      isInsideJdk = true;
    } else {
      boolean isNamed = field != null && !graph.classes.symbol(field.nameId()).contains("$");
      step(field != null && isNamed ? field.name(graph.classes) : type.simpleName());
    }
  }

  /** A linked list is one step. */
  private void step(String name) {
    if (steps.isEmpty() || !steps.get(steps.size() - 1).equals(name)) {
      steps.add(name);
    }
    isInsideJdk = false;
  }

  private String staticField(int type, int value) {
    String[] field = {"class"};
    graph.classes.forEachStaticField(
        type,
        (name, target) -> {
          if (target == value && name != 0 && value != ObjectIndex.NONE) {
            field[0] = graph.classes.symbol(name);
          }
        });
    return graph.classes.nameOnly(type).simpleName() + "." + field[0];
  }

  private @Nullable DumpedField fieldTo(int object, int next) {
    @Nullable DumpedField[] found = {null};
    graph.forEachReference(object, (field, target) -> found[0] = target == next ? field : found[0]);
    return found[0];
  }
}
