package org.fuellock.agent.internal.heap;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel.MapMode;

/** An array of {@code long}s, or of their bits, in a mapped file. */
final class OffHeapLongs {
  /** One mapping has at most 2 GB. */
  private static final int PIECE_SHIFT = 27;

  private static final int PIECE_LENGTH = 1 << PIECE_SHIFT;
  private static final byte[] ZEROS = new byte[1 << 16];

  final long length;
  private final LongBuffer[] pieces;

  /** Writes the zeros out: a full disk is then an exception here, and not a fault at some store. */
  OffHeapLongs(RandomAccessFile file, long length) throws IOException {
    for (long left = length * Long.BYTES; left > 0; left -= ZEROS.length) {
      file.write(ZEROS, 0, (int) Math.min(left, ZEROS.length));
    }
    this.length = length;
    this.pieces = new LongBuffer[(int) ((length + PIECE_LENGTH - 1) >>> PIECE_SHIFT)];
    for (int i = 0; i < pieces.length; i++) {
      long start = (long) i << PIECE_SHIFT;
      long size = Math.min(PIECE_LENGTH, length - start);
      pieces[i] =
          file.getChannel()
              .map(MapMode.READ_WRITE, start * Long.BYTES, size * Long.BYTES)
              .order(ByteOrder.nativeOrder())
              .asLongBuffer();
    }
  }

  /** Returns the length that holds so many bits. */
  static long lengthForBits(long bits) {
    return bits / Long.SIZE + 1;
  }

  long get(long index) {
    return pieces[(int) (index >>> PIECE_SHIFT)].get((int) index & (PIECE_LENGTH - 1));
  }

  void set(long index, long value) {
    pieces[(int) (index >>> PIECE_SHIFT)].put((int) index & (PIECE_LENGTH - 1), value);
  }

  boolean hasBit(int bit) {
    return (get(bit >>> 6) & (1L << bit)) != 0;
  }

  /** Returns whether it was clear. */
  boolean setBit(int bit) {
    long word = get(bit >>> 6);
    boolean wasClear = (word & (1L << bit)) == 0;
    if (wasClear) {
      set(bit >>> 6, word | (1L << bit));
    }
    return wasClear;
  }

  void clear() {
    for (long i = 0; i < length; i++) {
      set(i, 0);
    }
  }
}
