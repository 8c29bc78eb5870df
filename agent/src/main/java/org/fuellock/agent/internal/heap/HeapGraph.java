package org.fuellock.agent.internal.heap;

import static org.fuellock.agent.internal.heap.HprofFile.ID;
import static org.fuellock.agent.internal.heap.ObjectIndex.NONE;

import java.io.File;
import java.io.IOException;
import java.util.function.IntConsumer;
import org.fuellock.agent.internal.heap.DumpedClass.DumpedField;
import org.jspecify.annotations.Nullable;

/**
 * The objects of a dump and the references between them. An object is known by its number. This
 * reads references and the names in class files, and never the program's strings or numbers.
 */
final class HeapGraph {
  /** Takes a reference that is not null. The field is null for an element of an array. */
  interface ReferenceVisitor {
    void visit(@Nullable DumpedField field, int target);
  }

  /** The same, for an id that has not been looked up. */
  interface IdVisitor {
    void visit(@Nullable DumpedField field, long id);
  }

  // Of the field VirtualThread.state, in JDK 19 to 25.
  private static final int NEW = 0;
  private static final int TERMINATED = 99;

  private static final DumpedClass ARRAY = new DumpedClass("array", true, null);
  private static final DumpedClass CLASS = new DumpedClass("java.lang.Class", true, null);

  final DumpFolder folder;
  final ClassTable classes;
  final RootTable roots;
  final HprofFile file;
  final ObjectIndex index;

  // The latest answer of classes, since neighbours are mostly alike.
  private long lastClassId;
  private @Nullable DumpedClass lastClass;

  /** Reads a file of that folder, and is good until the folder is closed. */
  HeapGraph(DumpFolder folder, File dump) throws IOException {
    this.folder = folder;
    this.file = new HprofFile(folder.open(dump));
    this.index = new ObjectIndex(file, folder);
    this.classes = new ClassTable(file, index, folder);
    this.roots = new RootTable(file, index, classes, folder);
    file.forEachRecord(
        (tag, position) -> {
          if (tag != HprofFile.INSTANCE) {
            classes.add(tag, position);
            roots.add(tag, position);
          }
        });
  }

  int size() {
    return index.size;
  }

  boolean isClass(int object) {
    return file.tagAt(index.positionOf(object)) == HprofFile.CLASS;
  }

  DumpedClass classOf(int object) {
    long position = index.positionOf(object);
    int tag = file.tagAt(position);
    return tag == HprofFile.INSTANCE ? classAt(position) : tag == HprofFile.CLASS ? CLASS : ARRAY;
  }

  /** Visits the fields or the elements. A class has none: its static fields are roots. */
  void forEachReference(int object, ReferenceVisitor visitor) {
    long position = index.positionOf(object);
    forEachId(
        file.tagAt(position),
        position,
        (field, id) -> {
          int target = index.numberOf(id);
          if (target != NONE) {
            visitor.visit(field, target);
          }
        });
  }

  void forEachId(int tag, long position, IdVisitor visitor) {
    if (tag == HprofFile.INSTANCE) {
      forEachField(position, visitor);
    } else if (tag == HprofFile.OBJECT_ARRAY) {
      long first = position + HprofFile.ARRAY_ELEMENTS;
      long end = first + ID * file.u4(position + HprofFile.ARRAY_LENGTH);
      for (long at = first; at < end; at += ID) {
        visit(null, at, visitor);
      }
    }
  }

  /**
   * Visits the virtual threads that are alive and have no stack in the dump. HotSpot writes those
   * of unmounted threads only from JDK 22 on (JDK-8299426), and in later updates of 21 at most.
   */
  void forEachThreadWithoutStack(IntConsumer visitor) {
    long type = classIdOf("java.lang.VirtualThread");
    int state = type == 0 ? 0 : classes.offsetOf(type, "state");
    for (int object = 0; type != 0 && object < size(); object++) {
      long position = index.positionOf(object);
      if (isInstance(position, type) && !roots.hasStack(object)) {
        long value = file.u4(position + HprofFile.INSTANCE_FIELDS + state);
        if (value != NEW && value != TERMINATED) {
          visitor.accept(object);
        }
      }
    }
  }

  /** Returns the elements of an array of references, with {@link ObjectIndex#NONE} for null. */
  int[] elementsOf(int array) {
    long position = index.positionOf(array);
    if (file.tagAt(position) != HprofFile.OBJECT_ARRAY) {
      throw new DamagedDumpException("an array is missing");
    }
    int[] elements = new int[(int) file.u4(position + HprofFile.ARRAY_LENGTH)];
    for (int i = 0; i < elements.length; i++) {
      elements[i] = index.numberOf(file.id(position + HprofFile.ARRAY_ELEMENTS + (long) i * ID));
    }
    return elements;
  }

  private long classIdOf(String name) {
    for (int place = 0; place < classes.size(); place++) {
      if (classes.nameOnly(classes.objectAt(place)).name.equals(name)) {
        return file.id(index.positionOf(classes.objectAt(place)));
      }
    }
    return 0;
  }

  private boolean isInstance(long position, long classId) {
    return file.tagAt(position) == HprofFile.INSTANCE
        && file.id(position + HprofFile.INSTANCE_CLASS) == classId;
  }

  private void forEachField(long position, IdVisitor visitor) {
    long start = position + HprofFile.INSTANCE_FIELDS;
    long end = start + file.u4(position + HprofFile.INSTANCE_SIZE);
    for (DumpedClass type = classAt(position); type != null; type = type.parent) {
      for (DumpedField field : type.references) {
        visit(field, start + field.offset(), visitor);
      }
      start += type.fieldBytes;
    }
    if (start != end) {
      throw new DamagedDumpException("an object does not fit its class");
    }
  }

  private void visit(@Nullable DumpedField field, long at, IdVisitor visitor) {
    long id = file.id(at);
    if (id != 0) {
      visitor.visit(field, id);
    }
  }

  private DumpedClass classAt(long instance) {
    long id = file.id(instance + HprofFile.INSTANCE_CLASS);
    if (lastClass == null || id != lastClassId) {
      lastClass = classes.byId(id);
      lastClassId = id;
    }
    return lastClass;
  }
}
