package org.fuellock.programs;

import com.sun.management.ThreadMXBean;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.util.SplittableRandom;

/**
 * Measures a search of the heap, for {@code .ci/heap-cost}. It fills the heap with a tree of
 * 56-byte nodes, each of which also refers to a random one, and has a thread wait for what nobody
 * can reach. That is the dearest case: every object is marked.
 */
public final class HeapCost {
  /** How old a wait is when the agent first asks about it. */
  private static final double AGE_SECONDS = 3;

  private static Node tree;

  private static final class Node {
    Node left;
    Node right;
    Node random;
    long a;
    long b;
    long c;
    long d;
  }

  private HeapCost() {}

  /** Takes the number of nodes. The report must go to the file that {@code fuellock.log} names. */
  public static void main(String[] args) throws Exception {
    int nodes = Integer.parseInt(args[0]);
    tree = grow(nodes);
    System.gc();
    long heap = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    long allocated = allocatedByAgent();
    File log = new File(System.getProperty("fuellock.log"));
    long start = System.nanoTime();
    Kit.start("lost", Unreachable::awaitsADroppedReply);
    long paused = 0;
    for (long last = start; log.length() == 0; ) {
      Thread.sleep(10);
      long now = System.nanoTime();
      paused = Math.max(paused, now - last);
      last = now;
    }
    System.out.printf(
        "%,d objects in %d MB: the program paused %.1f s, the search took %.1f s and allocated %.1f MB%n",
        nodes,
        heap >> 20,
        paused / 1e9,
        (System.nanoTime() - start - paused) / 1e9 - AGE_SECONDS,
        (allocatedByAgent() - allocated) / 1e6);
    System.exit(0);
  }

  private static Node grow(int count) {
    Node[] nodes = new Node[count];
    SplittableRandom random = new SplittableRandom(1);
    for (int i = count - 1; i >= 0; i--) {
      nodes[i] = new Node();
      nodes[i].left = 2 * i + 1 < count ? nodes[2 * i + 1] : null;
      nodes[i].right = 2 * i + 2 < count ? nodes[2 * i + 2] : null;
      nodes[i].random = nodes[random.nextInt(i, count)];
    }
    return nodes[0];
  }

  private static long allocatedByAgent() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("Fuellock Watcher"))
        .mapToLong(HeapCost::allocatedBy)
        .sum();
  }

  @SuppressWarnings("deprecation") // threadId() needs Java 19.
  private static long allocatedBy(Thread thread) {
    return ((ThreadMXBean) ManagementFactory.getThreadMXBean())
        .getThreadAllocatedBytes(thread.getId());
  }
}
