package org.fuellock.agent.internal.jdk;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.PriorityBlockingQueue;
import org.jspecify.annotations.Nullable;

/**
 * Reads the JDK's blocking queues from their fields. Their methods take a lock whose holder may be
 * hung, and a subclass can override them. What is read is exact only if no thread is changing the
 * queue, and a hang is confirmed only if its threads have not run.
 */
final class JdkQueues {
  private static final String SCHEDULED =
      "java.util.concurrent.ScheduledThreadPoolExecutor$DelayedWorkQueue";

  private JdkQueues() {}

  /** Returns the elements, with nulls among them. A queue of the program's own shows none. */
  static List<@Nullable Object> slots(Object queue) {
    if (queue instanceof LinkedBlockingQueue) {
      return linked(JdkReflection.get(queue, "head"), JdkReflection.number(queue, "count") + 1);
    } else if (queue instanceof LinkedBlockingDeque) {
      return linked(JdkReflection.get(queue, "first"), JdkReflection.number(queue, "count"));
    } else if (queue instanceof ArrayBlockingQueue) {
      List<@Nullable Object> ring = copy(JdkReflection.get(queue, "items"));
      Collections.rotate(ring, -(int) JdkReflection.number(queue, "takeIndex"));
      return ring;
    } else if (queue instanceof PriorityBlockingQueue || isScheduled(queue)) {
      return copy(JdkReflection.get(queue, "queue"));
    } else if (queue instanceof DelayQueue) {
      return copy(((PriorityQueue<?>) JdkReflection.require(queue, "q")).toArray());
    } else if (queue instanceof LinkedTransferQueue) {
      // This one takes no lock.
      return copy(JdkReflection.callNonVirtual(LinkedTransferQueue.class, queue, "toArray"));
    }
    return List.of();
  }

  /** Whether it accepts every offer. A subclass may refuse one, so that its pool grows. */
  static boolean isUnbounded(Object queue) {
    if (!CodeOwner.isJdk(queue.getClass())) {
      return false;
    }
    if (queue instanceof LinkedBlockingQueue || queue instanceof LinkedBlockingDeque) {
      return JdkReflection.number(queue, "capacity") >= Integer.MAX_VALUE / 2;
    }
    return queue instanceof PriorityBlockingQueue
        || queue instanceof DelayQueue
        || queue instanceof LinkedTransferQueue
        || isScheduled(queue);
  }

  private static boolean isScheduled(Object queue) {
    return queue.getClass().getName().equals(SCHEDULED);
  }

  private static List<@Nullable Object> copy(@Nullable Object array) {
    return new ArrayList<>(Arrays.asList((Object[]) requireNonNull(array)));
  }

  /** A node that is taken meanwhile links to itself, so the walk is bounded. */
  private static List<@Nullable Object> linked(@Nullable Object first, long nodes) {
    List<@Nullable Object> items = new ArrayList<>();
    for (Object node = first;
        node != null && items.size() < nodes;
        node = JdkReflection.get(node, "next")) {
      items.add(JdkReflection.get(node, "item"));
    }
    return items;
  }
}
