package org.fuellock.agent.internal.heap;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;

/** How much of this JVM's heap is in use, garbage included. */
public final class HeapUse {
  private HeapUse() {}

  public static long bytes() {
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  /** Leaves out where objects are first allocated, if the collector has generations. */
  public static long oldBytes() {
    long old = bytes();
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      if (pool.getName().contains("Eden") || pool.getName().contains("Young")) {
        old -= pool.getUsage().getUsed();
      }
    }
    return old;
  }
}
