package org.fuellock.ghost;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.Arrays;

/** The order that levels and degrees share: paths of naturals, each above all its extensions. */
final class Paths {
  /** Without a cap, 0 &gt; 0.0 &gt; 0.0.0 would descend for ever. */
  static final int MAX_DEPTH = 16;

  private Paths() {}

  static long[] validated(long[] path) {
    long[] copy = requireNonNull(path, "path").clone();
    if (copy.length > MAX_DEPTH) {
      throw new IllegalArgumentException(
          "a path of depth " + copy.length + " is past the depth cap of " + MAX_DEPTH);
    }
    for (long element : copy) {
      if (element < 0) {
        throw new IllegalArgumentException("a path cannot hold the negative number " + element);
      }
    }
    return copy;
  }

  static long[] extended(long[] path, long element) {
    long[] longer = Arrays.copyOf(path, path.length + 1);
    longer[path.length] = element;
    return validated(longer);
  }

  static int compare(long[] a, long[] b) {
    int i = Arrays.mismatch(a, b);
    boolean diverge = 0 <= i && i < Math.min(a.length, b.length);
    return diverge ? Long.compare(a[i], b[i]) : Integer.compare(b.length, a.length);
  }

  static String format(long[] path) {
    return Arrays.stream(path).mapToObj(Long::toString).collect(joining(", "));
  }
}
