package org.fuellock.agent.internal.waitgraph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.record.Failure;
import org.fuellock.agent.internal.record.Failure.Ending;
import org.fuellock.agent.internal.record.FailureLog;
import org.fuellock.agent.internal.record.HeldLock;
import org.fuellock.agent.internal.snapshot.Activity;
import org.fuellock.agent.internal.snapshot.JvmSnapshot;
import org.fuellock.agent.internal.snapshot.PoolSnapshot;
import org.fuellock.agent.internal.snapshot.ThreadSample;
import org.jspecify.annotations.Nullable;

/**
 * The edges of waits for a {@code ReentrantLock} or a {@code ReentrantReadWriteLock}: to its
 * holders, or from a reader to a writer that is queued ahead of it.
 */
final class LockWaits {
  private final JvmSnapshot snapshot;

  /** By sync. All who want a lock for themselves are owed the same. */
  private final IdentityHashMap<Object, Optional<WaitEdge>> exclusive = new IdentityHashMap<>();

  /** By sync: each queued thread, with the nearest writer ahead of it that will not give up. */
  private final IdentityHashMap<Object, Map<ThreadSample, @Nullable ThreadSample>> queues =
      new IdentityHashMap<>();

  /** The readers of each lock but the first, by {@link JdkLocks#readerKey}. Made on first use. */
  private @Nullable IdentityHashMap<Object, List<Thread>> laterReaders;

  LockWaits(JvmSnapshot snapshot) {
    this.snapshot = snapshot;
  }

  @Nullable WaitEdge of(ThreadSample sample) {
    Object blocker = sample.blocker;
    Object retaken = JdkLocks.syncOfCondition(blocker);
    if (retaken != null) {
      // A signal moves a waiter to the queue of the lock, and does not wake it.
      boolean signalled =
          JdkLocks.isLock(retaken)
              && JdkLocks.owner(retaken) != null
              && queue(retaken).containsKey(sample);
      return signalled ? exclusive(retaken) : null;
    }
    if (blocker == null || !JdkLocks.isLock(blocker)) {
      return null;
    }
    if (!sample.record.asksShared()) {
      return exclusive(blocker);
    }
    Thread writer = JdkLocks.owner(blocker);
    return writer != null
        ? heldBy(Activity.READ_LOCK, blocker, List.of(writer))
        : WaitEdge.of(Activity.READ_LOCK, blocker, queue(blocker).get(sample));
  }

  private @Nullable WaitEdge exclusive(Object sync) {
    return exclusive
        .computeIfAbsent(sync, unused -> Optional.ofNullable(inferExclusive(sync)))
        .orElse(null);
  }

  private @Nullable WaitEdge inferExclusive(Object sync) {
    Thread owner = JdkLocks.owner(sync);
    if (!JdkLocks.isReadWrite(sync)) {
      return owner == null ? null : heldBy(Activity.LOCK, sync, List.of(owner));
    }
    if (owner != null) {
      return heldBy(Activity.WRITE_LOCK, sync, List.of(owner));
    }
    FailureLog.OrphanedLock orphan = FailureLog.orphanOf(sync);
    if (orphan != null) {
      return WaitEdge.abandoned(Activity.WRITE_LOCK, sync, orphan.failure(), orphan.sites());
    }
    List<Thread> readers = new ArrayList<>();
    Thread first = JdkLocks.firstReader(sync);
    if (first != null) {
      readers.add(first);
    }
    for (Thread reader : laterReaders().getOrDefault(JdkLocks.readerKey(sync), List.of())) {
      if (reader != first) {
        readers.add(reader);
      }
    }
    return heldBy(Activity.WRITE_LOCK, sync, readers);
  }

  private IdentityHashMap<Object, List<Thread>> laterReaders() {
    if (laterReaders == null) {
      laterReaders = new IdentityHashMap<>();
      for (ThreadSample sample : snapshot.samples()) {
        for (Object key : JdkLocks.readerKeys(sample.thread())) {
          laterReaders.computeIfAbsent(key, unused -> new ArrayList<>()).add(sample.thread());
        }
      }
    }
    return laterReaders;
  }

  private @Nullable WaitEdge heldBy(Activity activity, Object sync, List<Thread> holders) {
    List<ThreadSample> targets = new ArrayList<>();
    for (Thread holder : holders) {
      ThreadSample sample = snapshot.of(holder);
      WaitEdge gone =
          sample == null ? ifEnded(activity, sync, holder) : ifLeftByTask(activity, sync, sample);
      if (gone != null) {
        return gone;
      }
      if (sample != null) {
        targets.add(sample);
      }
    }
    return WaitEdge.ofAll(activity, sync, targets);
  }

  private static @Nullable WaitEdge ifEnded(Activity activity, Object sync, Thread holder) {
    // In this order: it may have unlocked and then ended.
    if (holder.isAlive() || !JdkLocks.isHeldBy(sync, holder)) {
      return null;
    }
    FailureLog.OrphanedLock orphan = FailureLog.orphanOf(sync);
    return orphan != null
        ? WaitEdge.abandoned(activity, sync, orphan.failure(), orphan.sites())
        : WaitEdge.abandoned(
            activity, sync, FailureLog.quiet(Ending.THREAD_ENDED, holder, null), List.of());
  }

  /** The sites show a hold that a task has left even while its worker runs other tasks. */
  private static @Nullable WaitEdge ifLeftByTask(
      Activity activity, Object sync, ThreadSample worker) {
    if (worker.record.pool() == null) {
      return null;
    }
    HeldLock hold =
        Feature.SITES.isOn() && Feature.TASKS.isOn() ? worker.record.holds.of(sync) : null;
    Failure failure = hold == null ? null : hold.leftBy();
    if (hold != null && failure != null && JdkLocks.isHeldBy(sync, worker.thread())) {
      return WaitEdge.abandoned(activity, sync, failure, hold.sites());
    }
    boolean idle =
        worker.isSettled()
            && PoolSnapshot.isBetweenTasks(worker)
            && JdkLocks.isHeldBy(sync, worker.thread());
    return idle
        ? WaitEdge.abandoned(
            activity, sync, FailureLog.quiet(Ending.TASK_ENDED, worker.thread(), null), List.of())
        : null;
  }

  private Map<ThreadSample, @Nullable ThreadSample> queue(Object sync) {
    return queues.computeIfAbsent(sync, this::readQueue);
  }

  private Map<ThreadSample, @Nullable ThreadSample> readQueue(Object sync) {
    Map<ThreadSample, @Nullable ThreadSample> queue = new HashMap<>();
    ThreadSample writer = null;
    for (Thread thread : JdkLocks.queue(sync)) {
      ThreadSample sample = snapshot.of(thread);
      if (sample != null) {
        queue.put(sample, writer);
        if (sample.blocker == sync
            && sample.state == Thread.State.WAITING
            && !sample.record.asksShared()) {
          writer = sample;
        }
      }
    }
    return queue;
  }
}
