package org.fuellock.agent.internal.record;

import static java.util.Objects.requireNonNull;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.fuellock.agent.internal.jdk.JdkLocks;
import org.jspecify.annotations.Nullable;

/** One lock or monitor that a thread holds, and where it took it. {@link HeldLocks} reuses it. */
public final class HeldLock {
  /** What is held, and who took it. */
  public enum HoldType {
    /** A lock of the JDK. */
    LOCK,
    /** A monitor that the program has entered. */
    MONITOR,
    /** A monitor that a collection has entered, in a method that is not to call the program. */
    COLLECTION,
    /** The same in a method that takes a function. */
    CALLBACK,
    /** One of Fuellock's own locks or signals. It is listed only while the order looks at it. */
    CHECKED;

    public boolean isMonitor() {
      return this != LOCK && this != CHECKED;
    }
  }

  private static final int MAX_AGAIN = 3;

  /** The order's note on an object that was held at this depth. It keeps nothing alive. */
  public @Nullable WeakReference<Object> memo;

  @Nullable Object subject;
  HoldType type = HoldType.LOCK;
  String site = "";

  /** The first few other sites at which this hold has taken it. */
  List<String> again = List.of();

  /** The task that is to unlock it. */
  @Nullable RunningTask task;

  /** The task that ended without unlocking it. */
  @Nullable Failure leftBy;

  HeldLock() {}

  /** Returns the sync of a lock, the object of a monitor, or a label. For its own thread. */
  public Object subject() {
    return requireNonNull(subject);
  }

  public HoldType type() {
    return type;
  }

  /** Whether it is a read lock. For its own thread. */
  public boolean isRead() {
    return type == HoldType.LOCK
        && JdkLocks.isReadWrite(subject())
        && JdkLocks.owner(subject()) != Thread.currentThread();
  }

  public String site() {
    return site;
  }

  public List<String> sites() {
    List<String> sites = new ArrayList<>(List.of(site));
    sites.addAll(again);
    return sites;
  }

  public @Nullable Failure leftBy() {
    return leftBy;
  }

  void alsoAt(String another) {
    if (again.size() < MAX_AGAIN && !site.equals(another) && !again.contains(another)) {
      List<String> sites = new ArrayList<>(again);
      sites.add(another);
      again = List.copyOf(sites);
    }
  }

  /** Whether the current thread, whose entry this is, still has it. */
  boolean stands() {
    return type == HoldType.LOCK
        ? JdkLocks.holdCount(subject()) > 0
        : type == HoldType.CHECKED || Thread.holdsLock(subject());
  }
}
