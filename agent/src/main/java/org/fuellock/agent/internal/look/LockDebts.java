package org.fuellock.agent.internal.look;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.trail.Hold;
import org.fuellock.agent.internal.trail.Losses;
import org.fuellock.ghost.internal.report.Sightings.Doing;
import org.fuellock.ghost.internal.report.Sightings.Ending;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.jspecify.annotations.Nullable;

/** The debtors of a wait for a {@code ReentrantLock} or a {@code ReentrantReadWriteLock}. */
final class LockDebts {
  private final Sweep sweep;

  /** By sync. All who want a lock for themselves are owed the same. */
  private final IdentityHashMap<Object, Optional<Debt>> exclusive = new IdentityHashMap<>();

  /** By sync: each queued thread, with the nearest writer ahead of it that will not give up. */
  private final IdentityHashMap<Object, Map<Stay, Optional<Stay>>> queues = new IdentityHashMap<>();

  LockDebts(Sweep sweep) {
    this.sweep = sweep;
  }

  @Nullable Debt of(Stay stay) {
    Object blocker = stay.blocker;
    Object retaken = Locks.syncOfCondition(blocker);
    if (retaken != null) {
      // A signal moves a waiter to the queue of the lock, and does not wake it.
      boolean signalled =
          Locks.isLock(retaken) && Locks.owner(retaken) != null && queue(retaken).containsKey(stay);
      return signalled ? exclusive(retaken) : null;
    }
    if (blocker == null || !Locks.isLock(blocker)) {
      return null;
    }
    if (!stay.trail.asksShared()) {
      return exclusive(blocker);
    }
    Thread writer = Locks.owner(blocker);
    return writer != null
        ? heldBy(Doing.READ_LOCK, blocker, List.of(writer))
        : Debt.of(
            Doing.READ_LOCK,
            blocker,
            queue(blocker).getOrDefault(stay, Optional.empty()).orElse(null));
  }

  private @Nullable Debt exclusive(Object sync) {
    return exclusive
        .computeIfAbsent(sync, unused -> Optional.ofNullable(inferExclusive(sync)))
        .orElse(null);
  }

  private @Nullable Debt inferExclusive(Object sync) {
    Thread owner = Locks.owner(sync);
    if (!Locks.isReadWrite(sync)) {
      return owner == null ? null : heldBy(Doing.LOCK, sync, List.of(owner));
    }
    if (owner != null) {
      return heldBy(Doing.WRITE_LOCK, sync, List.of(owner));
    }
    Losses.Orphan orphan = Losses.orphanOf(sync);
    if (orphan != null) {
      return Debt.abandoned(Doing.WRITE_LOCK, sync, orphan.loss(), orphan.sites());
    }
    List<Thread> readers = new ArrayList<>();
    Thread first = Locks.firstReader(sync);
    if (first != null) {
      readers.add(first);
    }
    for (Stay stay : sweep.stays()) {
      if (stay.thread() != first && Locks.isReadBy(sync, stay.thread())) {
        readers.add(stay.thread());
      }
    }
    return heldBy(Doing.WRITE_LOCK, sync, readers);
  }

  private @Nullable Debt heldBy(Doing doing, Object sync, List<Thread> holders) {
    List<Stay> debtors = new ArrayList<>();
    for (Thread holder : holders) {
      Stay stay = sweep.of(holder);
      Debt gone = stay == null ? ifEnded(doing, sync, holder) : ifLeftByTask(doing, sync, stay);
      if (gone != null) {
        return gone;
      }
      if (stay != null) {
        debtors.add(stay);
      }
    }
    return Debt.ofAll(doing, sync, debtors);
  }

  private static @Nullable Debt ifEnded(Doing doing, Object sync, Thread holder) {
    // In this order: it may have unlocked and then ended.
    if (holder.isAlive() || !Locks.isHeldBy(sync, holder)) {
      return null;
    }
    Losses.Orphan orphan = Losses.orphanOf(sync);
    return orphan != null
        ? Debt.abandoned(doing, sync, orphan.loss(), orphan.sites())
        : Debt.abandoned(doing, sync, Losses.quiet(Ending.THREAD_ENDED, holder, null), List.of());
  }

  /** The sites show a hold that a task has left even while its worker runs other tasks. */
  private static @Nullable Debt ifLeftByTask(Doing doing, Object sync, Stay worker) {
    Hold hold = Part.SITES.isOn() && Part.TASKS.isOn() ? worker.trail.holds.of(sync) : null;
    Loss loss = hold == null ? null : hold.leftBy();
    if (hold != null && loss != null && Locks.isHeldBy(sync, worker.thread())) {
      return Debt.abandoned(doing, sync, loss, hold.sites());
    }
    boolean idle =
        worker.settled && Crews.isBetweenTasks(worker) && Locks.isHeldBy(sync, worker.thread());
    return idle
        ? Debt.abandoned(
            doing, sync, Losses.quiet(Ending.TASK_ENDED, worker.thread(), null), List.of())
        : null;
  }

  private Map<Stay, Optional<Stay>> queue(Object sync) {
    return queues.computeIfAbsent(sync, this::readQueue);
  }

  private Map<Stay, Optional<Stay>> readQueue(Object sync) {
    Map<Stay, Optional<Stay>> queue = new HashMap<>();
    Optional<Stay> writer = Optional.empty();
    for (Thread thread : Locks.queue(sync)) {
      Stay stay = sweep.of(thread);
      if (stay != null) {
        queue.put(stay, writer);
        if (stay.blocker == sync
            && stay.state == Thread.State.WAITING
            && !stay.trail.asksShared()) {
          writer = Optional.of(stay);
        }
      }
    }
    return queue;
  }
}
