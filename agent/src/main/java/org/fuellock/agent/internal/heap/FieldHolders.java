package org.fuellock.agent.internal.heap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fuellock.agent.internal.heap.DumpedClass.DumpedField;
import org.fuellock.agent.internal.jdk.CodeOwner;
import org.jspecify.annotations.Nullable;

/**
 * Finds the field of the program that holds an object, such as {@code Account.lock}.
 *
 * <p>A thread parks on a part of what the program holds: the sync of a lock, or the condition of a
 * queue. So one pass over the dump finds the fields that hold each object and the wholes that it is
 * a part of, and a second finds the fields that hold those.
 */
public final class FieldHolders {
  /** The fields in which the classes of {@code java.util.concurrent} keep their parts. */
  private static final Set<String> PARTS =
      Set.of(
          "sync",
          "lock",
          "putLock",
          "takeLock",
          "notEmpty",
          "notFull",
          "available",
          "trip",
          "transferer");

  private final HeapGraph graph;
  private final Map<Integer, String> fields = new HashMap<>();

  /** For each object of this pass, the objects that were asked about and that it stands for. */
  private Map<Integer, List<Integer>> wanted = new HashMap<>();

  /** Their ids, sorted. To compare ids is much cheaper than to look each reference up. */
  private long[] wantedIds = {};

  private Map<Integer, List<Integer>> wholes = new HashMap<>();
  private int holder;

  private FieldHolders(HeapGraph graph) {
    this.graph = graph;
  }

  /** Returns a field for each of the objects that has one. Of several, the first by name. */
  public static Map<Integer, String> of(HeapDump dump, Collection<Integer> objects) {
    return of(dump.graph, objects);
  }

  static Map<Integer, String> of(HeapGraph graph, Collection<Integer> objects) {
    FieldHolders holders = new FieldHolders(graph);
    objects.forEach(object -> holders.wholes.put(object, List.of(object)));
    for (int pass = 0; pass < 2 && !holders.wholes.isEmpty(); pass++) {
      holders.scan();
    }
    return holders.fields;
  }

  private void scan() {
    wanted = wholes;
    wholes = new HashMap<>();
    wantedIds =
        wanted.keySet().stream()
            .mapToLong(object -> graph.file.id(graph.index.positionOf(object)))
            .sorted()
            .toArray();
    HeapGraph.IdVisitor visitor = this::visit;
    for (holder = 0; holder < graph.size(); holder++) {
      long position = graph.index.positionOf(holder);
      graph.forEachId(graph.file.tagAt(position), position, visitor);
    }
    ClassTable classes = graph.classes;
    for (int place = 0; place < classes.size(); place++) {
      int type = classes.objectAt(place);
      classes.forEachStaticField(
          type,
          (name, value) -> {
            if (name != 0 && wanted.containsKey(value)) {
              offer(value, classes.nameOnly(type), classes.symbol(name));
            }
          });
    }
  }

  private void visit(@Nullable DumpedField field, long id) {
    if (field != null && Arrays.binarySearch(wantedIds, id) >= 0) {
      int target = graph.index.numberOf(id);
      String name = graph.classes.symbol(field.nameId());
      if (field.declarer().name.startsWith("java.util.concurrent.") && PARTS.contains(name)) {
        wholes.computeIfAbsent(holder, unused -> new ArrayList<>()).addAll(askedAbout(target));
      } else {
        offer(target, field.declarer(), name);
      }
    }
  }

  /** A compiler makes the fields that have a dollar sign, for what a lambda or a class captures. */
  private void offer(int object, DumpedClass declarer, String field) {
    if (declarer.owner() == CodeOwner.PROGRAM && !field.contains("$")) {
      String name = declarer.simpleName() + "." + field;
      for (int asked : askedAbout(object)) {
        fields.merge(asked, name, (one, other) -> one.compareTo(other) <= 0 ? one : other);
      }
    }
  }

  private List<Integer> askedAbout(int object) {
    return wanted.getOrDefault(object, List.of());
  }
}
