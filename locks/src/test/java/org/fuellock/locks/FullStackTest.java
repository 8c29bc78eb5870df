package org.fuellock.locks;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.Lock;
import org.fuellock.locks.Subjects.Subject;
import org.fuellock.testing.Actor;
import org.fuellock.testing.ChildJvm;
import org.fuellock.testing.ErasedOnly;
import org.fuellock.testing.Slow;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * After runaway recursion through uncontended {@code lock} and {@code unlock}, a lock is free or
 * its thread can still free it, and no dead waiter blocks its queue. A cohort lock cannot promise
 * that: it takes and releases two locks in turn.
 */
@ErasedOnly
@Slow
class FullStackTest {
  @ParameterizedTest
  @ValueSource(strings = {"-Xint", "-XX:TieredStopAtLevel=1", "-Xmixed"})
  void anOverflowLeavesNoLockWithoutAnOwner(String compiler) throws Exception {
    ChildJvm.run(List.of(compiler, "-XX:-PrintWarnings"), Child.class).assertSucceeded();
  }

  static final class Child {
    private Child() {}

    public static void main(String[] args) throws Exception {
      for (Subject<?> subject :
          List.of(Subjects.UNFAIR, Subjects.FAIR, Subjects.SPIN, Subjects.TICKET, Subjects.JDK)) {
        for (int padding = 0; padding < 100; padding++) {
          Lock lock = subject.make();
          int frames = padding;
          onSmallStack(() -> overflow(lock, frames));
          Locking.assertFree(lock);
        }
        leavesTheQueueSound(subject.make());
      }
    }

    private static void onSmallStack(Runnable body) throws Exception {
      FutureTask<Void> task = new FutureTask<>(body, null);
      new Thread(null, task, "deep", 256 << 10).start();
      task.get();
    }

    private static void leavesTheQueueSound(Lock lock) throws Exception {
      lock.lock();
      onSmallStack(() -> tryInVain(lock)); // So that no class is first loaded on a full stack.
      onSmallStack(() -> tryAtEachDepth(lock));
      Actor later = Locking.queue(() -> Locking.holding(lock, () -> {}));
      lock.unlock();
      later.join();
    }

    /** Goes to the end of the stack, and tries on the way back until there is room to wait. */
    @SuppressWarnings("InfiniteRecursion")
    private static void tryAtEachDepth(Lock lock) {
      try {
        tryAtEachDepth(lock);
      } catch (StackOverflowError e) {
        tryInVain(lock);
      }
    }

    private static void tryInVain(Lock lock) {
      try {
        assertFalse(lock.tryLock(200, MICROSECONDS));
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }

    private static void overflow(Lock lock, int padding) {
      try {
        pad(lock, padding);
      } catch (StackOverflowError e) {
        try {
          lock.unlock();
        } catch (IllegalMonitorStateException notHeld) {
          // Then it must be free.
        }
      }
    }

    /** Its frame has another size than the recursion's, so each depth overflows at a new place. */
    private static long pad(Lock lock, long frames) {
      return frames == 0 ? recurse(lock) : frames + pad(lock, frames - 1);
    }

    @SuppressWarnings("InfiniteRecursion")
    private static int recurse(Lock lock) {
      lock.lock();
      lock.unlock();
      return 1 + recurse(lock);
    }
  }
}
