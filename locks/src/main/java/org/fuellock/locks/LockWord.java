package org.fuellock.locks;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.fuellock.ghost.Resource.Claim;
import org.fuellock.locks.internal.dropin.Contention;
import org.fuellock.locks.internal.dropin.Word;
import org.fuellock.locks.internal.waiting.Handles;
import org.fuellock.locks.internal.waiting.Outcome;
import org.fuellock.locks.internal.waiting.WaitLimit;
import org.jspecify.annotations.Nullable;

/**
 * The fields and the fast path of {@link ReentrantCohortLock}. It is the lock's superclass to save
 * an object and a load, and an ownable synchronizer so that thread dumps see the owner. Serialized
 * locks name it, so it stays in this package.
 *
 * <pre>
 *   word      meaning
 *   FREE      anybody may take it
 *   OFFERED   free, but lock() leaves it to the head of the queue for a while
 *   HELD      a running thread took it; it is never given to one
 * </pre>
 */
abstract class LockWord extends AbstractOwnableSynchronizer {
  /*
   * Every access to the word is volatile, the release included. Programs rely on that: if A posts
   * work and then finds the lock held, the holder sees the work when it looks after unlocking. A
   * store with release semantics alone would be cheaper, and could pass that look.
   */

  private static final long serialVersionUID = 1L;

  private static final int FREE = 0;
  private static final int OFFERED = 1;
  private static final int HELD = 2;

  private static final VarHandle WORD = Handles.of(MethodHandles.lookup(), "word", int.class);
  private static final VarHandle CONTENTION =
      Handles.of(MethodHandles.lookup(), "contention", Contention.class);

  private transient volatile int word;
  private transient volatile @Nullable Contention contention;

  /** Counted once there are waiters. Plain: holders write it, and spinners take it as a hint. */
  private transient int releases;

  /** Holds beyond the first. Plain: it is guarded by the word. */
  transient int reentries;

  // Not final only because a deserialized lock has to set them.
  transient boolean fair;
  transient Topology topology;

  LockWord(boolean fair, Topology topology) {
    this.fair = fair;
    this.topology = topology;
  }

  /**
   * The owner is a plain field. A thread that does not hold the word may read a stale value, but
   * never itself, because the last thing that it wrote there was null.
   */
  final boolean isOwner() {
    return getExclusiveOwnerThread() == Thread.currentThread();
  }

  /** Reading the word first keeps a loop that polls the plain owner from being hoisted. */
  final @Nullable Thread owner() {
    return word == HELD ? getExclusiveOwnerThread() : null;
  }

  final boolean isHeld() {
    return word == HELD;
  }

  // Taking

  /** The first attempt. If {@code inTurn}, it does not pass the queue. */
  final boolean tryEnter(boolean inTurn) {
    return (!(inTurn && hasQueue()) && take(FREE)) || tryReenter();
  }

  /** What follows a first attempt that failed. */
  final Outcome contend(WaitLimit limit, boolean inTurn, Claim claim) {
    if (limit.allowsWaiting()) {
      Outcome outcome = contention().acquire(limit, claim);
      if (outcome != Outcome.TIMED_OUT) {
        return outcome;
      }
    }
    // The word may be on offer, and an attempt that fails must have seen a holder.
    return Outcome.of(!(inTurn && hasQueue()) && takeUnlessHeld());
  }

  private boolean tryReenter() {
    if (!isOwner()) {
      return false;
    }
    if (reentries == Integer.MAX_VALUE - 1) {
      throw new Error("Maximum lock count exceeded");
    }
    reentries++;
    return true;
  }

  private boolean takeUnlessHeld() {
    int seen = word;
    return seen != HELD && take(seen);
  }

  private boolean take(int expected) {
    if (!WORD.compareAndSet(this, expected, HELD)) {
      return false;
    }
    try {
      setExclusiveOwnerThread(Thread.currentThread());
      return true;
    } catch (StackOverflowError e) {
      word = FREE;
      throw e;
    }
  }

  // Releasing

  /** Gives up one hold. If the stack overflows, the lock is either free or still the caller's. */
  final void exit() {
    if (reentries != 0) {
      reentries--;
      return;
    }
    Contention waiters = contention;
    int released = FREE;
    if (waiters != null) {
      releases++;
      released = waiters.takeUpRequest() ? OFFERED : FREE;
    }
    setExclusiveOwnerThread(null);
    word = released;
    waiters = contention; // A thread that began to wait meanwhile may have seen HELD.
    if (waiters != null) {
      waiters.queue().wakeHead();
    }
  }

  // The queue

  final boolean hasQueue() {
    Contention waiters = contention;
    return waiters != null && !waiters.queue().isEmpty();
  }

  final @Nullable Contention contentionIfAny() {
    return contention;
  }

  final Contention contention() {
    if (contention == null) {
      Contention made = new Contention(new View(), fair);
      CONTENTION.compareAndSet(this, (Contention) null, made);
    }
    return requireNonNull(contention);
  }

  /** The lock itself cannot be a {@link Word}, whose methods would then be public. */
  private final class View implements Word {
    @Override
    public Object lock() {
      return LockWord.this;
    }

    @Override
    public boolean isOffered() {
      return word == OFFERED;
    }

    @Override
    public boolean tryTake() {
      return word == FREE && take(FREE);
    }

    @Override
    public boolean tryTakeEvenIfOffered() {
      return takeUnlessHeld();
    }

    @Override
    public int releases() {
      return releases;
    }

    @Override
    public int currentCohort(boolean afterPark) {
      if (afterPark) {
        topology.mayHaveMoved();
      }
      return topology.currentCohort();
    }
  }
}
