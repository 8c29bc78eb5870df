package org.fuellock.locks.internal.cpu;

import java.util.BitSet;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Linux's two notations for a set of CPUs: the list {@code 0-3,8} and the mask {@code
 * 00000000,0000010f}. The parsers throw {@link IllegalArgumentException} at anything else.
 */
final class CpuSets {
  /** CPU numbers are below this, which bounds the memory that a bad file can claim. */
  static final int CPU_LIMIT = 16_384;

  private static final Pattern RANGE = Pattern.compile("([0-9]{1,18})(?:-([0-9]{1,18}))?");
  private static final Pattern MASK_WORD = Pattern.compile("[0-9a-fA-F]{1,8}");

  private CpuSets() {}

  /** Parses a list. A blank one, as a node with only memory has, is the empty set. */
  static BitSet parseList(String list) {
    BitSet cpus = new BitSet();
    if (list.isBlank()) {
      return cpus;
    }
    for (String item : list.split(",", -1)) {
      Matcher range = RANGE.matcher(item.strip());
      if (!range.matches()) {
        throw new IllegalArgumentException("not a list of CPU numbers and ranges");
      }
      int first = cpu(Long.parseLong(range.group(1)));
      int last = range.group(2) == null ? first : cpu(Long.parseLong(range.group(2)));
      if (last < first) {
        throw new IllegalArgumentException("the range " + range.group() + " runs backwards");
      }
      cpus.set(first, last + 1);
    }
    return cpus;
  }

  /** Parses a mask: 32-bit hexadecimal words, the most significant first. */
  static BitSet parseMask(String mask) {
    BitSet cpus = new BitSet();
    String[] words = mask.strip().split(",", -1);
    for (int i = 0; i < words.length; i++) {
      String word = words[words.length - 1 - i];
      if (!MASK_WORD.matcher(word).matches()) {
        throw new IllegalArgumentException("not a hexadecimal CPU mask");
      }
      for (int bits = Integer.parseUnsignedInt(word, 16); bits != 0; bits &= bits - 1) {
        cpus.set(cpu((long) i * Integer.SIZE + Integer.numberOfTrailingZeros(bits)));
      }
    }
    return cpus;
  }

  static String toList(BitSet cpus) {
    StringJoiner list = new StringJoiner(",");
    int first = cpus.nextSetBit(0);
    while (first >= 0) {
      int last = cpus.nextClearBit(first) - 1;
      list.add(first == last ? Integer.toString(first) : first + "-" + last);
      first = cpus.nextSetBit(last + 1);
    }
    return list.toString();
  }

  private static int cpu(long number) {
    if (number >= CPU_LIMIT) {
      throw new IllegalArgumentException("CPU " + number + " is not below " + CPU_LIMIT);
    }
    return (int) number;
  }
}
