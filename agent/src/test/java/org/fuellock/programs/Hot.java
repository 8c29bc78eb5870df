package org.fuellock.programs;

import java.util.concurrent.atomic.AtomicInteger;

/** Methods with every sort of hook, which the JIT must still compile. */
public final class Hot {
  private static final AtomicInteger COUNT = new AtomicInteger();
  private static volatile boolean ready = true;

  private final Object first;

  /** A hook falls on a {@code new} that a frame refers to, and a wait is in a constructor. */
  private Hot(boolean odd) {
    while (!ready) {}
    first = new StringBuilder(odd ? "odd" : "even");
    while (!ready) {}
    new StringBuilder(odd ? "odd" : "even").append(first);
  }

  private synchronized int locksAndLoops(Object inner, int turns) {
    synchronized (inner) {
      while (!ready) {
        Thread.onSpinWait();
      }
      synchronized (first) {
        try {
          for (int i = 0; i < turns; i++) {
            if (COUNT.incrementAndGet() < 0) {
              return i;
            }
          }
        } finally {
          COUNT.decrementAndGet();
        }
      }
    }
    return turns;
  }

  static void run() {
    Hot hot = new Hot(true);
    Object inner = new Object();
    for (int i = 0; i < 50_000; i++) {
      hot.locksAndLoops(inner, 2);
    }
  }
}
