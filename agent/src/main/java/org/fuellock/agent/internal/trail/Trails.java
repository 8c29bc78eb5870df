package org.fuellock.agent.internal.trail;

import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.fuellock.agent.internal.bytecode.BusyWait;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Futures;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.agent.internal.jdk.Threads;
import org.jspecify.annotations.Nullable;

/**
 * The trails of all live threads. The sorts are kept apart so that a carrier never waits for a bin
 * that is due to a virtual thread, which may need that carrier.
 */
public final class Trails {
  /** The name of the agent's own thread. */
  public static final String WATCHER = "Fuellock Watcher";

  private static final Map<Long, Trail> PLATFORM = new ConcurrentHashMap<>();
  private static final Map<Long, Trail> VIRTUAL = new ConcurrentHashMap<>();
  private static final int SLOTS = 1 << 12;

  /** Spares most hooks the maps. Racy: a thread reads only a final field of another's trail. */
  private static final @Nullable Trail[] RECENT = new Trail[SLOTS];

  private static final AtomicLong VIRTUAL_STARTS = new AtomicLong();

  /** The JVM's own threads. Each stands still unless the program, or a user, gives it work. */
  private static final Set<String> HOUSEKEEPERS =
      Set.of(
          WATCHER,
          "Reference Handler",
          "Finalizer",
          "Signal Dispatcher",
          "Notification Thread",
          "Attach Listener",
          "Common-Cleaner",
          "DestroyJavaVM",
          "VirtualThread-unblocker");

  private Trails() {}

  /**
   * Takes up the threads that are running, and initialises what the hooks need. A hook that had to
   * wait for a class could meet itself in the class loader, or deadlock with the program.
   */
  public static void begin() throws IllegalAccessException {
    all();
    for (Class<?> type :
        List.of(
            ThreadHooks.class,
            TaskHooks.class,
            LockHooks.class,
            Losses.class,
            History.class,
            Task.class,
            Hold.class,
            Hold.Way.class,
            BusyWait.class,
            Locks.class,
            Futures.class)) {
      MethodHandles.lookup().ensureInitialized(type);
    }
    // A handle is linked on its first use.
    Locks.holdCount(Locks.syncOf(new ReentrantReadWriteLock().readLock()));
    Lock lock = new ReentrantLock();
    lock.lock();
    try {
      Locks.holdCount(Locks.syncOf(lock));
    } finally {
      lock.unlock();
    }
  }

  public static @Nullable Trail of(Thread thread) {
    return (Threads.isVirtual(thread) ? VIRTUAL : PLATFORM).get(Threads.id(thread));
  }

  public static @Nullable Trail current() {
    Thread self = Thread.currentThread();
    Trail recent = RECENT[slot(Threads.id(self))];
    return recent != null && recent.thread == self ? recent : lookUp(self);
  }

  private static @Nullable Trail lookUp(Thread self) {
    Trail trail = of(self);
    if (trail != null) {
      RECENT[slot(trail.id)] = trail;
    }
    return trail;
  }

  private static int slot(long id) {
    return (int) id & (SLOTS - 1);
  }

  /**
   * Returns the trails of all live threads. A virtual thread that starts meanwhile may be missed,
   * and then {@link #virtualStarts} changes.
   */
  public static List<Trail> all() {
    List<Trail> trails = new ArrayList<>();
    for (Thread thread : Threads.platform()) {
      Trail trail = of(thread);
      trails.add(trail != null ? trail : adopt(thread));
    }
    // A thread may be adopted on its way out, or end without passing the hook.
    PLATFORM.values().removeIf(trail -> trail.thread.getState() == Thread.State.TERMINATED);
    VIRTUAL.values().removeIf(trail -> trail.thread.getState() == Thread.State.TERMINATED);
    trails.addAll(VIRTUAL.values());
    return trails;
  }

  public static long virtualStarts() {
    return VIRTUAL_STARTS.get();
  }

  /** Gives a trail to a thread whose start was not seen. */
  private static Trail adopt(Thread thread) {
    Trail trail = new Trail(thread, isHousekeeper(thread) ? Code.JDK : Code.PROGRAM, null, null);
    Trail earlier = PLATFORM.putIfAbsent(trail.id, trail);
    return earlier == null ? trail : earlier;
  }

  static boolean isHousekeeper(Thread thread) {
    String name = thread.getName();
    String type = thread.getClass().getName();
    boolean innocuous = type.equals("jdk.internal.misc.InnocuousThread");
    return HOUSEKEEPERS.contains(name)
        || (innocuous && (name.startsWith("Cleaner-") || name.endsWith("Poller")));
  }

  static void add(Trail trail) {
    if (trail.isVirtual) {
      VIRTUAL.putIfAbsent(trail.id, trail);
      VIRTUAL_STARTS.incrementAndGet();
    } else {
      PLATFORM.putIfAbsent(trail.id, trail);
    }
  }

  static void remove(Trail trail) {
    (trail.isVirtual ? VIRTUAL : PLATFORM).remove(trail.id);
    RECENT[slot(trail.id)] = null;
  }
}
