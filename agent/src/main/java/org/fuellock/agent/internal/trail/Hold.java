package org.fuellock.agent.internal.trail;

import static java.util.Objects.requireNonNull;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.fuellock.agent.internal.jdk.Locks;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.jspecify.annotations.Nullable;

/** One entry of a thread's {@link Holds}. It is used again for the next hold at its depth. */
public final class Hold {
  /** What is held, and who took it. */
  public enum Way {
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
  Way way = Way.LOCK;
  String site = "";

  /** The first few other sites at which this hold has taken it. */
  List<String> again = List.of();

  /** The task that is to unlock it. */
  @Nullable Task task;

  /** The task that ended without unlocking it. */
  @Nullable Loss leftBy;

  Hold() {}

  /** Returns the sync of a lock, the object of a monitor, or a label. For its own thread. */
  public Object subject() {
    return requireNonNull(subject);
  }

  public Way way() {
    return way;
  }

  public String site() {
    return site;
  }

  public List<String> sites() {
    List<String> sites = new ArrayList<>(List.of(site));
    sites.addAll(again);
    return sites;
  }

  public @Nullable Loss leftBy() {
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
    return way == Way.LOCK
        ? Locks.holdCount(subject()) > 0
        : way == Way.CHECKED || Thread.holdsLock(subject());
  }
}
