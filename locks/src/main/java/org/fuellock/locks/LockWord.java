package org.fuellock.locks;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import org.jspecify.annotations.Nullable;

/**
 * The word in front of {@link ReentrantCohortLock}'s queue. It is the lock's superclass to save an
 * object and a load, and an ownable synchronizer so that thread dumps and deadlock detection see
 * the owner.
 *
 * <pre>
 *   word   head           meaning
 *   FREE   null, waiting  anybody may take it
 *   HELD   null, waiting  the release frees it
 *   HELD   starving       the release grants it to the head, unless that has just left
 *   HELD   granted        it is the head's, which has yet to notice
 * </pre>
 *
 * <p>A release has no store-load fence, which is what makes it cheap. {@link Head} says why no
 * waiter is lost.
 */
abstract class LockWord extends AbstractOwnableSynchronizer {
  private static final long serialVersionUID = 1L;

  private static final int FREE = 0;
  private static final int HELD = 1;
  private static final VarHandle WORD = Handles.of(MethodHandles.lookup(), "word", int.class);

  private transient volatile int word;
  private transient volatile @Nullable Head head;

  /** Counts acquisitions, and wraps. Plain: waiters read it only to choose how to wait. */
  private transient char takes;

  /** Whether {@link Contention} has put off a wake-up. Plain: it is guarded by the word. */
  transient boolean owesWakeups;

  final boolean isWordHeld() {
    return word != FREE;
  }

  /**
   * The owner is a plain field. A thread that does not hold the word may read a stale value, but
   * never itself, because the last thing that it wrote there was null.
   */
  final boolean isOwner() {
    return getExclusiveOwnerThread() == Thread.currentThread();
  }

  /** For a first attempt, which expects to succeed. */
  final boolean grabWord() {
    if (!WORD.compareAndSet(this, FREE, HELD)) {
      return false;
    }
    inherit();
    return true;
  }

  /** For a waiter, which should not take the cache line from the holder in vain. */
  final boolean tryTakeWord() {
    return word == FREE && grabWord();
  }

  /** Makes the current thread the owner of the word, which it has taken or been granted. */
  final void inherit() {
    takes++;
    setExclusiveOwnerThread(Thread.currentThread());
  }

  final void giveWord() {
    setExclusiveOwnerThread(null);
    Head waiter = head;
    if (waiter != null && waiter.offer()) {
      return;
    }
    // Release: orders the critical section before the next compare-and-set, as an unlock must. An
    // opaque store would let its writes sink below.
    WORD.setRelease(this, FREE);
    waiter = head; // This thread may have been descheduled since it looked.
    if (waiter != null) {
      waiter.wake();
    }
  }

  final void setHead(@Nullable Head waiter) {
    head = waiter;
  }

  final int takes() {
    return takes;
  }

  final int takesSince(int earlierTakes) {
    return (char) (takes - earlierTakes);
  }
}
