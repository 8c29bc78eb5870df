package org.fuellock.agent.internal.heap;

import java.io.IOException;

/**
 * Numbers the objects of a dump from 0, classes included, and finds each one's record.
 *
 * <p>An id is an address, and so a multiple of 8. A bitmap has one bit for each 8 bytes of every
 * region that holds an object, and an object's number is the count of the bits before its own. That
 * count is stored beside each word. Unlike a hash table this keeps neighbours together, so a
 * look-up seldom misses the cache, and it works in whatever order a collector lists its objects.
 */
final class ObjectIndex {
  /** The number of null, and of an id that the dump has no record of. */
  static final int NONE = -1;

  private static final int ALIGNMENT_SHIFT = 3;
  private static final int WORD_SHIFT = ALIGNMENT_SHIFT + 6;
  private static final int REGION_SHIFT = 20;
  private static final int WORDS_PER_REGION = 1 << (REGION_SHIFT - WORD_SHIFT);

  final int size;

  /** From the upper bits of an id to the region's place in the bitmap. */
  private final IdTable regions;

  /** Pairs of a word of the bitmap and the count of the bits before it. */
  private final OffHeapLongs words;

  private final OffHeapLongs positions;

  // The latest answer of regions.
  private long lastRegion = -1;
  private long lastPlace;

  ObjectIndex(HprofFile file, DumpFolder folder) throws IOException {
    regions = new IdTable(folder);
    file.forEachRecord(
        (tag, position) -> {
          if (HprofFile.isObject(tag)) {
            addRegionOf(file.id(position));
          }
        });
    words = folder.allocate(2L * WORDS_PER_REGION * regions.size());
    file.forEachRecord(
        (tag, position) -> {
          if (HprofFile.isObject(tag)) {
            long id = file.id(position);
            long word = wordOf(id);
            words.set(word, words.get(word) | bitOf(id));
          }
        });
    size = countBits();
    positions = folder.allocate(size);
    file.forEachRecord(
        (tag, position) -> {
          if (HprofFile.isObject(tag)) {
            positions.set(numberOf(file.id(position)), position);
          }
        });
  }

  int numberOf(long id) {
    long word = id == 0 ? IdTable.ABSENT : wordOf(id);
    return numberOf(id, word, bitsAt(word));
  }

  // The three steps of that, for a caller that takes each for many ids at once.

  long wordOf(long id) {
    if (id >>> REGION_SHIFT != lastRegion) {
      lastRegion = id >>> REGION_SHIFT;
      lastPlace = regions.get(lastRegion);
    }
    return lastPlace == IdTable.ABSENT
        ? IdTable.ABSENT
        : 2 * (lastPlace * WORDS_PER_REGION + ((id >>> WORD_SHIFT) & (WORDS_PER_REGION - 1)));
  }

  long bitsAt(long word) {
    return word == IdTable.ABSENT ? 0 : words.get(word);
  }

  int numberOf(long id, long word, long bits) {
    long bit = bitOf(id);
    return (bits & bit) == 0 ? NONE : (int) words.get(word + 1) + Long.bitCount(bits & (bit - 1));
  }

  long positionOf(int object) {
    return positions.get(object);
  }

  private void addRegionOf(long id) throws IOException {
    if (id == 0 || Long.numberOfTrailingZeros(id) < ALIGNMENT_SHIFT) {
      throw new DamagedDumpException("an object has an impossible address");
    }
    if (wordOf(id) == IdTable.ABSENT) {
      lastPlace = regions.size();
      regions.put(lastRegion, lastPlace);
    }
  }

  private int countBits() {
    long count = 0;
    for (long word = 0; word < words.length; word += 2) {
      words.set(word + 1, count);
      count += Long.bitCount(words.get(word));
    }
    if (count > Integer.MAX_VALUE) {
      throw new DamagedDumpException("it has too many objects");
    }
    return (int) count;
  }

  private static long bitOf(long id) {
    return 1L << ((id >>> ALIGNMENT_SHIFT) & (Long.SIZE - 1));
  }
}
