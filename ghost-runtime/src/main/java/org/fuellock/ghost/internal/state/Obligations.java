package org.fuellock.ghost.internal.state;

import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Consumer;
import org.fuellock.ghost.internal.order.Order;
import org.fuellock.ghost.internal.order.Place;
import org.fuellock.ghost.internal.report.Findings.Label;
import org.jspecify.annotations.Nullable;

/**
 * An intrusive list of one thread's obligations, newest first. There is one writer at a time, and
 * readers take no lock. Removal leaves a signal's {@code older} intact, so its owner, reading while
 * another thread sets it, still sees all the rest. A thread that reads the reentrant holds of a
 * running thread may miss some; only reports do that.
 */
public final class Obligations {
  /**
   * Each lock taken in order is below all that its thread held then, so comparing with the newest
   * would do. But a chain is forgotten when a lock in its middle is collected, so this many are
   * compared directly. Comparing with all would make taking n locks quadratic.
   */
  private static final int DIRECT_COMPARISONS = 16;

  /** So many of the outermost locks in a list can be the guard lock of an edge. */
  private static final int MAX_GUARDS = 8;

  private static final AtomicReferenceFieldUpdater<Obligations, @Nullable Obligation> NEWEST =
      AtomicReferenceFieldUpdater.newUpdater(Obligations.class, Obligation.class, "newest");

  final ThreadState owner;
  private volatile @Nullable Obligation newest;

  /** May be null while there is only one entry, which spares a lock held alone a store. */
  private @Nullable Obligation oldest;

  private long added;

  Obligations(ThreadState owner) {
    this.owner = owner;
  }

  /** Returns a number above the serial of every entry so far, and not above that of any to come. */
  public long nextSerial() {
    return added;
  }

  /**
   * Visits the entries under the serial {@code horizon} that are not known to be above {@code
   * wanted}. With no visitor, returns whether there are none.
   */
  public boolean visitUnrelated(
      Place wanted, long horizon, @Nullable Consumer<Obligation> visitor) {
    int ordered = 0;
    for (Obligation entry = newest;
        entry != null && ordered < DIRECT_COMPARISONS;
        entry = entry.older) {
      // Past the newest ordered entry, a chain through it stands for the edge, and lacks any guard
      // lock
      // that is missing now. So those guard locks are looked at only when there is news to record.
      boolean byChain = visitor == null && ordered > 0;
      if (entry.serial < horizon && !isKnownAbove(entry, wanted, byChain) && !entry.isSet()) {
        if (visitor == null) {
          return false;
        }
        visitor.accept(entry);
      }
      ordered += entry.ordered ? 1 : 0;
    }
    return true;
  }

  @SuppressWarnings("ForEachIterable") // An iterator might be allocated.
  private boolean isKnownAbove(Obligation entry, Place wanted, boolean byChain) {
    List<Label> guards = Order.knownGuards(entry.place, wanted);
    for (int i = 0; !byChain && guards != null && i < guards.size(); i++) {
      Label guard = guards.get(i);
      if (!owner.held.findGuard(guard, null) && !owner.owed.findGuard(guard, null)) {
        return false;
      }
    }
    return guards != null;
  }

  /** Whether {@code sought} is among the outermost locks. Adds those that it passes to the set. */
  @SuppressWarnings("ReferenceEquality") // A lock has one label.
  public boolean findGuard(@Nullable Label sought, @Nullable Set<Label> passed) {
    int locks = 0;
    for (Obligation entry = oldest(); entry != null && locks < MAX_GUARDS; ) {
      Label label = entry.place.label;
      if (label.isLock() && !entry.isSet()) {
        if (label == sought) {
          return true;
        } else if (passed != null) {
          passed.add(label);
        }
        locks++;
      }
      Obligation next = entry.newer;
      if (next == null && entry != newest) {
        next = oldest(); // Another thread has just changed the list.
        locks = 0;
      }
      entry = next;
    }
    return false;
  }

  private @Nullable Obligation oldest() {
    Obligation only = newest; // First: the write of a second entry publishes the oldest.
    Obligation first = oldest;
    return first == null ? only : first;
  }

  void add(Obligation entry, boolean ordered) {
    Obligation previous = newest;
    entry.serial = added++;
    entry.ordered = ordered;
    // A lock that is held alone stores no reference here, and is spared the collector's barriers.
    if (entry.older != previous) {
      entry.older = previous;
    }
    if (previous != null) {
      previous.newer = entry;
      if (oldest == null) {
        oldest = previous;
      }
    }
    // Release: a reader must not find an entry whose fields are not yet written.
    NEWEST.lazySet(this, entry);
  }

  void remove(Obligation entry) {
    Obligation older = entry.older;
    Obligation newer = entry.newer;
    if (oldest == entry) {
      oldest = newer;
    }
    if (older != null) {
      older.newer = newer;
      if (this == owner.held) {
        entry.older = null; // A free lock must not keep another alive.
      }
    }
    if (newer != null) {
      newer.older = older;
      entry.newer = null;
    } else {
      // Release: a reader that starts from the older entry must see it whole.
      NEWEST.lazySet(this, older);
    }
  }

  void addTo(List<Obligation> snapshot) {
    for (Obligation entry = newest; entry != null; entry = entry.older) {
      ThreadState present = entry.owner();
      if (present != null && present != owner) {
        return; // A reentrant hold that is another thread's by now.
      }
      if (!entry.isSet()) {
        snapshot.add(entry);
      }
    }
  }
}
