package org.fuellock.agent.internal.heap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel.MapMode;

/**
 * A heap dump as a sequence of records. The format is described at the top of HotSpot's {@code
 * heapDumper.cpp}. Numbers are big-endian, and an <b>id</b> is the address of an object, a class or
 * a symbol. A <b>position</b> is that of the first byte after a record's tag and length.
 */
final class HprofFile {
  /** Takes a record, or one of those inside a segment of the heap. Their tags are kept apart. */
  interface RecordVisitor {
    void visit(int tag, long position) throws IOException;
  }

  /** The size of an id. */
  static final int ID = 8;

  // The tags of records, here with a ninth bit.
  private static final int OUTER = 0x100;
  static final int SYMBOL = OUTER | 0x01;
  static final int LOAD_CLASS = OUTER | 0x02;
  static final int FRAME = OUTER | 0x04;
  static final int TRACE = OUTER | 0x05;
  private static final int SEGMENT = OUTER | 0x1C;
  private static final int END = OUTER | 0x2C;

  // The tags inside a segment. Each of these records starts with an object's id.
  static final int ROOT_JNI_GLOBAL = 0x01;
  static final int ROOT_JNI_LOCAL = 0x02;
  static final int ROOT_JAVA_FRAME = 0x03;
  static final int ROOT_STICKY_CLASS = 0x05;
  static final int ROOT_MONITOR_USED = 0x07;
  static final int ROOT_THREAD = 0x08;
  static final int ROOT_UNKNOWN = 0xFF;
  static final int CLASS = 0x20;
  static final int INSTANCE = 0x21;
  static final int OBJECT_ARRAY = 0x22;
  static final int PRIMITIVE_ARRAY = 0x23;

  // Offsets in the records of objects, each of which has a stack trace's number after its id.
  static final int INSTANCE_CLASS = ID + 4;
  static final int INSTANCE_SIZE = INSTANCE_CLASS + ID;
  static final int INSTANCE_FIELDS = INSTANCE_SIZE + 4;
  static final int ARRAY_LENGTH = ID + 4;
  static final int ARRAY_ELEMENTS = ARRAY_LENGTH + 4 + ID;
  static final int CLASS_PARENT = ID + 4;
  static final int CLASS_LOADER = CLASS_PARENT + ID;
  static final int CLASS_SIGNERS = CLASS_LOADER + ID;
  static final int CLASS_DOMAIN = CLASS_SIGNERS + ID;
  private static final int CLASS_CONSTANTS = CLASS_DOMAIN + 3 * ID + 4;

  /** The type of a field that holds an id. */
  static final int REFERENCE = 2;

  static final int BOOLEAN = 4;

  private static final String MAGIC = "JAVA PROFILE 1.0.2\0";
  private static final int FILE_HEADER = MAGIC.length() + 4 + 8;
  private static final int RECORD_HEADER = 1 + 4 + 4;
  private static final int CACHE_LINE = 64;
  private static final int MAX_SYMBOL_LENGTH = 3 * 0xFFFF;

  /** One mapping has at most 2 GB. They overlap by an id, so that no number is split. */
  private static final int PIECE_SHIFT = 30;

  private static final int PIECE_SIZE = 1 << PIECE_SHIFT;

  private final long size;
  private final ByteBuffer[] pieces;

  HprofFile(RandomAccessFile file) throws IOException {
    this.size = file.length();
    this.pieces = new ByteBuffer[(int) (size >>> PIECE_SHIFT) + 1];
    for (int i = 0; i < pieces.length; i++) {
      long start = (long) i << PIECE_SHIFT;
      pieces[i] =
          file.getChannel().map(MapMode.READ_ONLY, start, Math.min(PIECE_SIZE + ID, size - start));
    }
    if (!text(0, MAGIC.length()).equals(MAGIC)) {
      throw new DamagedDumpException("it is not in the format HPROF 1.0.2");
    } else if (u4(MAGIC.length()) != ID) {
      throw new DamagedDumpException("it is not of a 64-bit JVM");
    }
  }

  /** Visits all records in order. It throws unless they fit exactly, and end with the end mark. */
  void forEachRecord(RecordVisitor visitor) throws IOException {
    int tag = 0;
    for (long next = FILE_HEADER; next < size; ) {
      long position = next + RECORD_HEADER;
      tag = OUTER | u1(next);
      next = position + u4(position - 4);
      require(position, next - position);
      if (tag == SEGMENT) {
        forEachInSegment(position, next, visitor);
      } else {
        visitor.visit(tag, position);
      }
    }
    if (tag != END) {
      throw new DamagedDumpException("it is cut short");
    }
  }

  private void forEachInSegment(long start, long end, RecordVisitor visitor) throws IOException {
    for (long next = start; next < end; ) {
      int tag = u1(next);
      long position = next + 1;
      next = position + lengthOf(tag, position);
      if (next > end) {
        throw new DamagedDumpException("a record overruns its segment");
      }
      visitor.visit(tag, position);
    }
  }

  private long lengthOf(int tag, long at) {
    return switch (tag) {
      case INSTANCE -> INSTANCE_FIELDS + u4(at + INSTANCE_SIZE);
      case OBJECT_ARRAY -> ARRAY_ELEMENTS + ID * u4(at + ARRAY_LENGTH);
      case PRIMITIVE_ARRAY ->
          ARRAY_LENGTH + 4 + 1 + u4(at + ARRAY_LENGTH) * sizeOf(u1(at + ARRAY_LENGTH + 4));
      case CLASS -> {
        long fields = instanceFieldsOf(at);
        yield fields + 2 + (ID + 1L) * u2(fields) - at;
      }
      case ROOT_STICKY_CLASS, ROOT_MONITOR_USED, ROOT_UNKNOWN -> ID;
      case ROOT_JNI_GLOBAL -> 2 * ID;
      case ROOT_JNI_LOCAL, ROOT_JAVA_FRAME, ROOT_THREAD -> ID + 4 + 4;
      default -> throw new DamagedDumpException("a record is of an unknown kind");
    };
  }

  /** Returns where a class has the count of its static fields, and each name, type and value. */
  long staticFieldsOf(long classPosition) {
    if (u2(classPosition + CLASS_CONSTANTS) != 0) {
      throw new DamagedDumpException("a class has a constant pool, which HotSpot never writes");
    }
    return classPosition + CLASS_CONSTANTS + 2;
  }

  /** Returns where a class has the count of its own instance fields, and each name and type. */
  long instanceFieldsOf(long classPosition) {
    long statics = staticFieldsOf(classPosition);
    long at = statics + 2;
    for (int left = u2(statics); left > 0; left--) {
      at += ID + 1 + sizeOf(u1(at + ID));
    }
    return at;
  }

  static boolean isObject(int tag) {
    return tag >= CLASS && tag <= PRIMITIVE_ARRAY;
  }

  static int sizeOf(int type) {
    return switch (type) {
      case BOOLEAN, 8 -> 1; // and byte
      case 5, 9 -> 2; // char, short
      case 6, 10 -> 4; // float, int
      case 7, 11 -> 8; // double, long
      case REFERENCE -> ID;
      default -> throw new DamagedDumpException("a value is of an unknown type");
    };
  }

  /** Returns the name in a record of a symbol. */
  String symbolAt(long position) {
    long length = u4(position - 4) - ID;
    if (length < 0 || length > MAX_SYMBOL_LENGTH) {
      throw new DamagedDumpException("a name has an impossible length");
    }
    return text(position + ID, (int) length);
  }

  /** Returns the tag of a record inside a segment. */
  int tagAt(long position) {
    return u1(position - 1);
  }

  /** Reads a byte of the cache line after a record's tag, in which its fields are likely to be. */
  int prefetch(long position) {
    return u1(Math.min(position + CACHE_LINE - 1, size - 1));
  }

  int u1(long at) {
    return piece(at, 1).get(within(at)) & 0xFF;
  }

  int u2(long at) {
    return piece(at, 2).getChar(within(at));
  }

  long u4(long at) {
    return Integer.toUnsignedLong(piece(at, 4).getInt(within(at)));
  }

  long id(long at) {
    return piece(at, ID).getLong(within(at));
  }

  private String text(long at, int length) {
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] = (byte) u1(at + i);
    }
    return new String(bytes, UTF_8);
  }

  private ByteBuffer piece(long at, int length) {
    require(at, length);
    return pieces[(int) (at >>> PIECE_SHIFT)];
  }

  private void require(long at, long length) {
    if (at > size - length) {
      throw new DamagedDumpException("it is cut short");
    }
  }

  private static int within(long at) {
    return (int) at & (PIECE_SIZE - 1);
  }
}
