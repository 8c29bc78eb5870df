package org.fuellock.locks;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.fuellock.ghost.Resource.Claim;
import org.fuellock.locks.internal.dropin.Contention;
import org.fuellock.locks.internal.dropin.Word;
import org.fuellock.locks.internal.waiting.Handles;
import org.fuellock.locks.internal.waiting.Patience;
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
   * A release stores the word with no store-load fence, which is what makes it cheap. So for a
   * moment after unlock() has returned, others may still read the word as held. lock() only waits
   * that much longer. But a probe (tryLock, timed or not, and isLocked) reports what it read, and
   * programs rely on this: if A posts work and then finds the lock held, the holder sees the work
   * when it looks after unlocking. So the first probe to find a lock held switches it to fenced
   * releases, for good:
   *
   *   release   store word; read releases; unless UNFENCED, fence
   *   probe     write SWITCHING; watch the word for SWITCH_NANOS; write FENCED; read the word
   *
   * A release that reads SWITCHING or FENCED is as good as a volatile store. One that reads
   * UNFENCED made that read, and so its store, before the switch began. A probe reports "held" only
   * from a read that follows FENCED, by when such a store has arrived. The watch ends early if the
   * word is seen free, since every later holder starts with a compare-and-set that follows it.
   *
   * This assumes three things, of which the Java Memory Model promises none:
   *
   * 1. The compiler issues the store before that read. HotSpot does: C2 moves no access across an
   *    ordered VarHandle access, and its other tiers fence the store.
   * 2. A store that a core has issued, and those before it, reach the other cores within
   *    SWITCH_NANOS. No processor manual gives a bound; tens to hundreds of nanoseconds are usual.
   *    Scheduling does not count: a thread that is descheduled has had its stores drained, and one
   *    that is descheduled before the store reads the switch after it.
   * 3. System.nanoTime moves in steps far shorter than SWITCH_NANOS.
   *
   * If one failed, a probe could err during that one switch. Exclusion and the visibility of
   * guarded data rest on none of them. Contention relies on them too, with 25 times the margin.
   */

  private static final long serialVersionUID = 1L;

  private static final int FREE = 0;
  private static final int OFFERED = 1;
  private static final int HELD = 2;

  private static final byte UNFENCED = 0;
  private static final byte SWITCHING = 1;
  private static final byte FENCED = 2;
  private static final long SWITCH_NANOS = 20_000;

  private static final VarHandle WORD = Handles.of(MethodHandles.lookup(), "word", int.class);
  private static final VarHandle CONTENTION =
      Handles.of(MethodHandles.lookup(), "contention", Contention.class);

  private transient volatile int word;
  private transient volatile byte releases;
  private transient volatile @Nullable Contention contention;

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

  // Taking

  /** The first attempt. If {@code inTurn}, it does not pass the queue. */
  final boolean tryEnter(boolean inTurn) {
    return (!(inTurn && hasQueue()) && take(FREE)) || tryReenter();
  }

  /** What follows a first attempt that failed. */
  final boolean contend(Patience patience, boolean inTurn, Claim claim) {
    if (patience.allowsWaiting()) {
      if (contention().acquire(patience, claim)) {
        return true;
      }
      if (patience.isInterrupted()) {
        return false;
      }
    }
    // Failing for the sake of those who queue says nothing of the word, and so is no probe.
    return !(inTurn && hasQueue()) && !probeHeld() && takeUnlessHeld();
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
    int released = waiters != null && waiters.takeUpRequest() ? OFFERED : FREE;
    setExclusiveOwnerThread(null);
    try {
      // Release: orders the critical section before the next compare-and-set, as an unlock must.
      WORD.setRelease(this, released);
    } catch (StackOverflowError e) {
      word = released; // Needs no frame.
    }
    if (releases != UNFENCED) {
      VarHandle.fullFence();
    }
    waiters = contention; // This thread may have been descheduled since it looked.
    if (waiters != null) {
      waiters.queue().wakeHead();
    }
  }

  // Probing

  /** Returns true only if the holder has yet to release, as a volatile word would. */
  final boolean probeHeld() {
    if (releases != FENCED) {
      if (word != HELD) {
        return false;
      }
      switchToFenced();
    }
    return word == HELD;
  }

  private void switchToFenced() {
    releases = SWITCHING;
    VarHandle.fullFence(); // The time counts from when that write can be seen.
    long start = System.nanoTime();
    while (word == HELD && System.nanoTime() - start < SWITCH_NANOS) {
      Thread.onSpinWait();
    }
    releases = FENCED;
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
      Contention made = new Contention(new View(), fair, topology::currentCohort);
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
    public boolean isHeld() {
      return word == HELD;
    }

    @Override
    public boolean tryTake() {
      return word == FREE && take(FREE);
    }

    @Override
    public boolean tryTakeEvenIfOffered() {
      return takeUnlessHeld();
    }
  }
}
