package org.fuellock.agent.internal.heap;

import static org.fuellock.agent.internal.heap.HprofFile.ID;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fuellock.agent.internal.heap.DumpedClass.DumpedField;
import org.jspecify.annotations.Nullable;

/** The classes and names of a dump. Only those that have instances or frames stay on the heap. */
final class ClassTable {
  /** Takes a static field that holds a reference. */
  interface StaticFieldVisitor {
    void visit(long nameId, int value);
  }

  private static final int MAX_DEPTH = 1000;

  private final HprofFile file;
  private final ObjectIndex index;

  /** By id, the position of each record of a symbol. */
  private final IdTable symbols;

  // The position of each record that names a class, by the class's id and by its serial number.
  private final IdTable names;
  private final IdTable serials;

  /** By id, each class's place in the next two lists. */
  private final IdTable places;

  private int[] objects = new int[1 << 10];
  private final List<@Nullable DumpedClass> parsed = new ArrayList<>();

  ClassTable(HprofFile file, ObjectIndex index, DumpFolder folder) throws IOException {
    this.file = file;
    this.index = index;
    this.symbols = new IdTable(folder);
    this.names = new IdTable(folder);
    this.serials = new IdTable(folder);
    this.places = new IdTable(folder);
  }

  /** Takes each record of the dump, before anything is asked. */
  void add(int tag, long position) throws IOException {
    if (tag == HprofFile.SYMBOL) {
      symbols.put(file.id(position), position);
    } else if (tag == HprofFile.LOAD_CLASS) {
      serials.put(file.u4(position), position);
      names.put(file.id(position + 4), position);
    } else if (tag == HprofFile.CLASS) {
      int object = index.numberOf(file.id(position));
      if (file.tagAt(index.positionOf(object)) != HprofFile.CLASS) {
        throw new DamagedDumpException("a class and an object share an address");
      }
      if (size() == objects.length) {
        objects = Arrays.copyOf(objects, 2 * size());
      }
      objects[size()] = object;
      places.put(file.id(position), size());
      parsed.add(null);
    }
  }

  int size() {
    return parsed.size();
  }

  /** Returns the number, as an object, of the class in that place. */
  int objectAt(int place) {
    return objects[place];
  }

  /** Returns a class that is good for its name and owner, but may lack its parent and fields. */
  DumpedClass nameOnly(int classObject) {
    return named(index.positionOf(classObject), null);
  }

  DumpedClass bySerial(long serial) {
    return byId(file.id(present(serials.get(serial), "a frame has no class") + 4));
  }

  DumpedClass byId(long id) {
    return byId(id, 0);
  }

  /** HotSpot writes no record of an empty symbol. */
  String symbol(long id) {
    long position = symbols.get(id);
    return position == IdTable.ABSENT ? "" : file.symbolAt(position);
  }

  /**
   * Visits the static fields. HotSpot adds the objects that the constant pool has resolved as one
   * more, and this adds the loader, the signers and the protection domain, with a name id of 0.
   */
  void forEachStaticField(int classObject, StaticFieldVisitor visitor) {
    long position = index.positionOf(classObject);
    long at = file.staticFieldsOf(position) + 2;
    for (int left = file.u2(at - 2); left > 0; left--) {
      int type = file.u1(at + ID);
      if (type == HprofFile.REFERENCE) {
        visitor.visit(file.id(at), index.numberOf(file.id(at + ID + 1)));
      }
      at += ID + 1 + HprofFile.sizeOf(type);
    }
    for (int offset = HprofFile.CLASS_LOADER; offset <= HprofFile.CLASS_DOMAIN; offset += ID) {
      visitor.visit(0, index.numberOf(file.id(position + offset)));
    }
  }

  private DumpedClass byId(long id, int depth) {
    int place = (int) present(places.get(id), "an object has no class");
    DumpedClass type = parsed.get(place);
    if (type == null) {
      type = parse(index.positionOf(objects[place]), depth);
      parsed.set(place, type);
    }
    return type;
  }

  private DumpedClass parse(long position, int depth) {
    if (depth > MAX_DEPTH) {
      throw new DamagedDumpException("a class extends itself");
    }
    long parent = file.id(position + HprofFile.CLASS_PARENT);
    DumpedClass type = named(position, parent == 0 ? null : byId(parent, depth + 1));
    List<DumpedField> references = new ArrayList<>();
    long at = file.instanceFieldsOf(position) + 2;
    for (int left = file.u2(at - 2); left > 0; left--, at += ID + 1) {
      int fieldType = file.u1(at + ID);
      if (fieldType == HprofFile.REFERENCE) {
        FieldRule rule = FieldRule.of(type, symbol(file.id(at)));
        references.add(new DumpedField(type, file.id(at), type.fieldBytes, rule));
      }
      type.fieldBytes += HprofFile.sizeOf(fieldType);
    }
    type.references = references.toArray(new DumpedField[0]);
    return type;
  }

  /** Returns the offset of a primitive field among those that this very class declares. */
  int offsetOf(long classId, String field) {
    long position = index.positionOf(objects[(int) present(places.get(classId), "no class")]);
    int offset = 0;
    long at = file.instanceFieldsOf(position) + 2;
    for (int left = file.u2(at - 2); left > 0; left--, at += ID + 1) {
      if (symbol(file.id(at)).equals(field)) {
        return offset;
      }
      offset += HprofFile.sizeOf(file.u1(at + ID));
    }
    throw new DamagedDumpException("a class lacks its field " + field);
  }

  private DumpedClass named(long position, @Nullable DumpedClass parent) {
    long loader = file.id(position + HprofFile.CLASS_LOADER);
    return new DumpedClass(nameOf(file.id(position)), loader == 0 || isPlatform(loader), parent);
  }

  private String nameOf(long classId) {
    long position = present(names.get(classId), "a class has no name");
    return symbol(file.id(position + 4 + ID + 4)).replace('/', '.');
  }

  private boolean isPlatform(long loaderId) {
    int loader = index.numberOf(loaderId);
    return loader != ObjectIndex.NONE
        && nameOf(file.id(index.positionOf(loader) + HprofFile.INSTANCE_CLASS))
            .equals("jdk.internal.loader.ClassLoaders$PlatformClassLoader");
  }

  private static long present(long value, String otherwise) {
    if (value == IdTable.ABSENT) {
      throw new DamagedDumpException(otherwise);
    }
    return value;
  }
}
