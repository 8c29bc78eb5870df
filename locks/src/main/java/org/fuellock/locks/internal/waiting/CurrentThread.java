package org.fuellock.locks.internal.waiting;

import org.jspecify.annotations.Nullable;

/** What waiting needs to know of the current thread. */
public final class CurrentThread {
  /** Java 17 has no {@code Thread.isVirtual}. */
  private static final @Nullable Class<?> VIRTUAL =
      Class.forName(Thread.class.getModule(), "java.lang.VirtualThread");

  /** Over two kilobytes even when compiled, which is more than a wait needs even when not. */
  private static final int SPARE_FRAMES = 32;

  private CurrentThread() {}

  public static boolean isVirtual() {
    return Thread.currentThread().getClass() == VIRTUAL;
  }

  /** Overflows the stack now, if a wait could overflow it halfway. */
  static void requireStack() {
    long unused = descend(SPARE_FRAMES, 1, 2, 3, 4, 5, 6, 7, 8);
  }

  /** Every argument outlives the call, and so takes room in the frame. */
  private static long descend(
      int frames, long a, long b, long c, long d, long e, long f, long g, long h) {
    long deeper = frames == 0 ? 0 : descend(frames - 1, b, c, d, e, f, g, h, a);
    return (((deeper * a + b) * c + d) * e + f) * g + h;
  }
}
