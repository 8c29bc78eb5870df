package org.fuellock.agent.internal.record;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.fuellock.agent.internal.instrument.ResourceSite;
import org.fuellock.agent.internal.jdk.ClassFileFinder;
import org.fuellock.agent.internal.jdk.JdkFutures;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.fuellock.agent.internal.jdk.JdkThreads;
import org.fuellock.agent.internal.jdk.UserCode;
import org.fuellock.agent.internal.loopanalysis.BusyWait;
import org.jspecify.annotations.Nullable;

/**
 * The {@link ThreadRecord}s of all live threads. Platform and virtual threads have separate maps,
 * so that a carrier never waits for a bin's lock behind a virtual thread, which may need that
 * carrier.
 */
public final class ThreadRegistry {
  /** The name of the agent's own thread. */
  public static final String WATCHDOG_NAME = "Fuellock Watcher";

  private static final Map<Long, ThreadRecord> PLATFORM = new ConcurrentHashMap<>();
  private static final Map<Long, ThreadRecord> VIRTUAL = new ConcurrentHashMap<>();
  private static final int SLOTS = 1 << 12;

  /** Spares most hooks the maps. Racy: a thread reads only a final field of another's record. */
  private static final @Nullable ThreadRecord[] RECENT = new ThreadRecord[SLOTS];

  /** The ids of platform threads that have passed their last hook, and may not have ended yet. */
  private static final AtomicLongArray EXITING = new AtomicLongArray(SLOTS);

  private static final AtomicLong VIRTUAL_STARTS = new AtomicLong();

  private ThreadRegistry() {}

  /**
   * Takes up the threads that are running, and initialises what the hooks need. A hook that had to
   * wait for a class could meet itself in the class loader, or deadlock with the program.
   */
  public static void begin() throws IllegalAccessException {
    for (Thread thread : JdkThreads.platform()) {
      adopt(thread, /* beforeMain= */ true);
    }
    for (Class<?> type :
        List.of(
            ThreadHandler.class,
            TaskHandler.class,
            LockHandler.class,
            FailureLog.class,
            SynchronizerHistory.class,
            RunningTask.class,
            HeldLock.class,
            HeldLock.HoldType.class,
            BusyWait.class,
            QueueUse.class,
            IoHandler.class,
            OpenResources.class,
            ResourceSite.class,
            UserCode.class,
            ClassFileFinder.class,
            JdkLocks.class,
            JdkFutures.class)) {
      MethodHandles.lookup().ensureInitialized(type);
    }
    // A handle is linked on its first use.
    JdkLocks.holdCount(JdkLocks.syncOf(new ReentrantReadWriteLock().readLock()));
    Lock lock = new ReentrantLock();
    lock.lock();
    try {
      JdkLocks.holdCount(JdkLocks.syncOf(lock));
    } finally {
      lock.unlock();
    }
  }

  public static @Nullable ThreadRecord of(Thread thread) {
    return (JdkThreads.isVirtual(thread) ? VIRTUAL : PLATFORM).get(JdkThreads.id(thread));
  }

  public static @Nullable ThreadRecord current() {
    Thread self = Thread.currentThread();
    ThreadRecord recent = RECENT[slot(JdkThreads.id(self))];
    return recent != null && recent.thread == self ? recent : lookUp(self);
  }

  private static @Nullable ThreadRecord lookUp(Thread self) {
    ThreadRecord record = of(self);
    if (record != null) {
      RECENT[slot(record.id)] = record;
    }
    return record;
  }

  private static int slot(long id) {
    return (int) id & (SLOTS - 1);
  }

  /**
   * Returns the records of all live threads. A virtual thread that starts meanwhile may be missed,
   * and then {@link #virtualStarts} changes.
   */
  public static List<ThreadRecord> all() {
    List<ThreadRecord> records = new ArrayList<>();
    for (Thread thread : JdkThreads.platform()) {
      ThreadRecord record = of(thread);
      records.add(record != null ? record : adopt(thread, /* beforeMain= */ false));
    }
    // A thread may end without passing the hook.
    PLATFORM
        .values()
        .removeIf(record -> JdkThreads.state(record.thread) == Thread.State.TERMINATED);
    VIRTUAL.values().removeIf(record -> JdkThreads.state(record.thread) == Thread.State.TERMINATED);
    records.addAll(VIRTUAL.values());
    return records;
  }

  public static long virtualStarts() {
    return VIRTUAL_STARTS.get();
  }

  /** Gives a record to a thread whose start was not seen. */
  private static ThreadRecord adopt(Thread thread, boolean beforeMain) {
    ThreadRecord record =
        new ThreadRecord(thread, ThreadOrigins.ofFound(thread, beforeMain), null, null);
    ThreadRecord earlier = PLATFORM.putIfAbsent(record.id, record);
    if (EXITING.get(slot(record.id)) == record.id) {
      remove(record); // No hook would, and it would keep the thread alive until the next snapshot.
    }
    return earlier == null ? record : earlier;
  }

  static void add(ThreadRecord record) {
    if (record.isVirtual) {
      VIRTUAL.putIfAbsent(record.id, record);
      VIRTUAL_STARTS.incrementAndGet();
    } else {
      PLATFORM.putIfAbsent(record.id, record);
    }
  }

  static void remove(ThreadRecord record) {
    if (!record.isVirtual) {
      EXITING.set(slot(record.id), record.id);
    }
    (record.isVirtual ? VIRTUAL : PLATFORM).remove(record.id);
    RECENT[slot(record.id)] = null;
  }
}
