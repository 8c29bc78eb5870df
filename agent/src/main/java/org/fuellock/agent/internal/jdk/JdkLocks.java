package org.fuellock.agent.internal.jdk;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.AbstractOwnableSynchronizer;
import java.util.concurrent.locks.AbstractQueuedLongSynchronizer;
import java.util.concurrent.locks.AbstractQueuedSynchronizer;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock.ReadLock;
import java.util.concurrent.locks.ReentrantReadWriteLock.WriteLock;
import org.jspecify.annotations.Nullable;

/**
 * Reads the private state of the JDK's locks. Each is identified by its <b>sync</b>: the {@code
 * AbstractQueuedSynchronizer} on which its waiters park. The overview comment in the source of that
 * class describes the queues, nodes and status bits that are used here.
 */
public final class JdkLocks {
  private static final VarHandle OWNER =
      JdkReflection.handle(AbstractOwnableSynchronizer.class, "exclusiveOwnerThread");
  private static final VarHandle STATE =
      JdkReflection.handle(AbstractQueuedSynchronizer.class, "state");
  private static final VarHandle LOCK_SYNC = JdkReflection.handle(ReentrantLock.class, "sync");
  private static final Field READ_SYNC = JdkReflection.field(ReadLock.class, "sync");
  private static final Field WRITE_SYNC = JdkReflection.field(WriteLock.class, "sync");
  private static final Class<?> PLAIN = LOCK_SYNC.varType();
  private static final Class<?> READ_WRITE = READ_SYNC.getType();
  private static final Class<?> READER_KEY = JdkReflection.field(READ_WRITE, "readHolds").getType();
  private static final MethodHandle READ_HOLDS =
      JdkReflection.counter(READ_WRITE, "getReadHoldCount");
  private static final MethodHandle WRITE_HOLDS =
      JdkReflection.counter(READ_WRITE, "getWriteHoldCount");

  /** The bit of a node's status that says that it is in a condition's queue. */
  private static final int ON_CONDITION = 2;

  private JdkLocks() {}

  /** Returns the sync of a lock, latch or semaphore. Anything else stands for itself. */
  public static Object syncOf(Object object) {
    Object sync = null;
    if (object instanceof ReentrantLock lock) {
      sync = (Object) LOCK_SYNC.get(lock);
    } else if (object instanceof ReadLock || object instanceof WriteLock) {
      sync = JdkReflection.get(object instanceof ReadLock ? READ_SYNC : WRITE_SYNC, object);
    } else if (object instanceof CountDownLatch || object instanceof Semaphore) {
      sync = JdkReflection.get(object, "sync");
    }
    return sync == null ? object : sync;
  }

  public static boolean isLock(@Nullable Object sync) {
    return PLAIN.isInstance(sync) || isReadWrite(sync);
  }

  public static boolean isReadWrite(@Nullable Object sync) {
    return READ_WRITE.isInstance(sync);
  }

  /** Returns the sync that a condition belongs to, or null if this is no condition. */
  public static @Nullable Object syncOfCondition(@Nullable Object blocker) {
    return blocker instanceof AbstractQueuedSynchronizer.ConditionObject
            || blocker instanceof AbstractQueuedLongSynchronizer.ConditionObject
        ? JdkReflection.get(blocker, "this$0")
        : null;
  }

  public static @Nullable Thread owner(Object sync) {
    return (Thread) OWNER.get((AbstractOwnableSynchronizer) sync);
  }

  public static boolean isHeldBy(Object sync, Thread thread) {
    return owner(sync) == thread || isReadBy(sync, thread);
  }

  /** Returns how many times the current thread holds the lock, for reading or for writing. */
  public static int holdCount(Object sync) {
    if (isReadWrite(sync)) {
      return readWriteHolds(sync);
    }
    return owner(sync) == Thread.currentThread()
        ? (int) STATE.get((AbstractQueuedSynchronizer) sync)
        : 0;
  }

  private static int readWriteHolds(Object sync) {
    try {
      return (int) READ_HOLDS.invokeExact(sync) + (int) WRITE_HOLDS.invokeExact(sync);
    } catch (Error e) {
      throw e;
    } catch (Throwable t) {
      throw new LinkageError("cannot count the holds of a read-write lock", t);
    }
  }

  /** This is exact for a thread that is not running; a thread that has ended may be missed. */
  public static boolean isReadBy(Object sync, Thread thread) {
    if (!isReadWrite(sync)) {
      return false;
    }
    Object key = readerKey(sync);
    return firstReader(sync) == thread || readerKeys(thread).stream().anyMatch(own -> own == key);
  }

  /** Returns the thread-local in which a read-write lock counts the holds of all but one reader. */
  public static Object readerKey(Object sync) {
    return JdkReflection.require(sync, "readHolds");
  }

  /** Returns the {@link #readerKey} of each lock that the thread reads, and was not first to. */
  public static List<Object> readerKeys(Thread thread) {
    List<Object> keys = new ArrayList<>();
    JdkThreads.forEachLocal(
        thread,
        (key, counter) -> {
          if (READER_KEY.isInstance(key) && JdkReflection.number(counter, "count") > 0) {
            keys.add(key);
          }
        });
    return keys;
  }

  public static @Nullable Thread firstReader(Object sync) {
    return (Thread) JdkReflection.get(sync, "firstReader");
  }

  /** Returns the count of a latch, or the permits of a semaphore. */
  public static long state(Object sync) {
    return JdkReflection.number(sync, "state");
  }

  /** Returns the queued threads, first to last. */
  public static List<Thread> queue(Object sync) {
    List<Thread> threads =
        new ArrayList<>(
            sync instanceof AbstractQueuedSynchronizer narrow
                ? narrow.getQueuedThreads()
                : ((AbstractQueuedLongSynchronizer) sync).getQueuedThreads());
    Collections.reverse(threads);
    return threads;
  }

  /**
   * Takes the current thread out of the queue of what it was parked on, before it throws. A node
   * that was left there would be woken in place of the next waiter.
   */
  public static void leaveQueue(Object blocker) {
    Thread self = Thread.currentThread();
    Object sync = syncOfCondition(blocker);
    if (sync == null) {
      sync = blocker;
    } else {
      for (Object node = JdkReflection.get(blocker, "firstWaiter");
          node != null;
          node = JdkReflection.get(node, "nextWaiter")) {
        if (JdkReflection.get(node, "waiter") == self) {
          JdkReflection.call(
              node.getClass().getSuperclass(), node, "getAndUnsetStatus", ON_CONDITION);
        }
      }
    }
    for (Class<?> type :
        List.of(AbstractQueuedSynchronizer.class, AbstractQueuedLongSynchronizer.class)) {
      Object node = type.isInstance(sync) ? JdkReflection.get(sync, "tail") : null;
      for (; node != null; node = JdkReflection.get(node, "prev")) {
        if (JdkReflection.get(node, "waiter") == self) {
          JdkReflection.call(type, sync, "cancelAcquire", node, false, false);
          return;
        }
      }
    }
  }
}
