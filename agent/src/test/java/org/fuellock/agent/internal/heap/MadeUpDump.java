package org.fuellock.agent.internal.heap;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a small dump in the HPROF format. An object is known by its number, which is the one that
 * the reader gives it, since addresses ascend. Every field is a reference.
 */
final class MadeUpDump {
  static final int NULL = -1;

  /** A frame of a class, and what it holds. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Frame(int type, int... holds) {}

  private final ByteArrayOutputStream outer = new ByteArrayOutputStream();
  private final ByteArrayOutputStream heap = new ByteArrayOutputStream();
  private final Map<Integer, Integer> fieldCounts = new HashMap<>();
  private int objects;
  private long symbols;
  private int threads;

  final int object = jdkClass("java.lang.Object", NULL);
  final int thread = jdkClass("java.lang.Thread", object, "target", "threadLocals", "group");
  final int reference = jdkClass("java.lang.ref.Reference", object, "referent");
  private final int arrayClass = jdkClass("[Ljava.lang.Object;", object);
  private final int loader = instance(jdkClass("jdk.internal.loader.AppLoader", object));

  int jdkClass(String name, int parent, String... fields) {
    return type(name, parent, NULL, Map.of(), fields);
  }

  int programClass(String name, int parent, String... fields) {
    return type(name, parent, loader, Map.of(), fields);
  }

  /** Adds a class that has one static field. */
  void staticField(String type, String field, int value) {
    type(type, object, type.matches("(java|jdk)\\..*") ? NULL : loader, Map.of(field, value));
  }

  /** Returns the number that the next object will get. */
  int next() {
    return objects;
  }

  /** Takes the values of the class's own fields first. Those left out are null. */
  int instance(int type, int... values) {
    int count = fieldCounts.get(type);
    put(heap, (byte) 0x21, id(objects), 0, id(type), 8 * count);
    for (int i = 0; i < count; i++) {
      put(heap, id(i < values.length ? values[i] : NULL));
    }
    return objects++;
  }

  int array(int... elements) {
    put(heap, (byte) 0x22, id(objects), 0, elements.length, id(arrayClass));
    for (int element : elements) {
      put(heap, id(element));
    }
    return objects++;
  }

  int bytes(int length) {
    put(heap, (byte) 0x23, id(objects), 0, length, (byte) 8);
    heap.writeBytes(new byte[length]);
    return objects++;
  }

  void nativeReference(int target) {
    put(heap, (byte) 0x01, id(target), 0L);
  }

  /** Makes a thread of that object, with these frames, innermost first. */
  int start(int threadObject, Frame... frames) {
    int serial = ++threads;
    put(heap, (byte) 0x08, id(threadObject), serial, serial);
    List<Object> trace = new ArrayList<>(List.of(serial, serial, frames.length));
    for (int depth = 0; depth < frames.length; depth++) {
      long frame = 1000L * serial + depth;
      record(0x04, frame, symbol("run"), symbol("()V"), 0L, frames[depth].type(), 7);
      trace.add(frame);
      for (int held : frames[depth].holds()) {
        put(heap, (byte) 0x03, id(held), serial, depth);
      }
    }
    record(0x05, trace.toArray());
    return threadObject;
  }

  byte[] toBytes() {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes("JAVA PROFILE 1.0.2\0".getBytes(StandardCharsets.US_ASCII));
    put(file, 8, 0L);
    file.writeBytes(outer.toByteArray());
    put(file, (byte) 0x1C, 0, heap.size());
    file.writeBytes(heap.toByteArray());
    put(file, (byte) 0x2C, 0, 0);
    return file.toByteArray();
  }

  static HeapGraph read(DumpFolder folder, byte[] bytes) throws IOException {
    File file = folder.file("made-up.hprof");
    Files.write(file.toPath(), bytes);
    return new HeapGraph(folder, file);
  }

  private int type(
      String name, int parent, int classLoader, Map<String, Integer> statics, String... fields) {
    record(0x02, objects, id(objects), 0, symbol(name.replace('.', '/')));
    put(heap, (byte) 0x20, id(objects), 0, id(parent), id(classLoader), 0L, 0L, 0L, 0L, 0);
    put(heap, (short) 0, (short) statics.size());
    statics.forEach((field, value) -> put(heap, symbol(field), (byte) 2, id(value)));
    put(heap, (short) fields.length);
    for (String field : fields) {
      put(heap, symbol(field), (byte) 2);
    }
    fieldCounts.put(objects, fields.length + fieldCounts.getOrDefault(parent, 0));
    return objects++;
  }

  private long symbol(String text) {
    record(0x01, ++symbols, text.getBytes(StandardCharsets.UTF_8));
    return symbols;
  }

  private void record(int tag, Object... values) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    put(body, values);
    put(outer, (byte) tag, 0, body.size(), body.toByteArray());
  }

  private static long id(int object) {
    return object == NULL ? 0 : 0x7_0000_0000L + 24L * object;
  }

  private static void put(ByteArrayOutputStream out, Object... values) {
    for (Object value : values) {
      ByteBuffer buffer = ByteBuffer.allocate(value instanceof byte[] bytes ? bytes.length : 8);
      if (value instanceof byte[] bytes) {
        buffer.put(bytes);
      } else if (value instanceof Byte number) {
        buffer.put(number);
      } else if (value instanceof Short number) {
        buffer.putShort(number);
      } else if (value instanceof Integer number) {
        buffer.putInt(number);
      } else {
        buffer.putLong((Long) value);
      }
      out.write(buffer.array(), 0, buffer.position());
    }
  }
}
