package org.fuellock.ghost.internal.state;

import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Consumer;
import org.fuellock.ghost.internal.order.Order;
import org.fuellock.ghost.internal.order.Place;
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

  private static final AtomicReferenceFieldUpdater<Obligations, @Nullable Obligation> NEWEST =
      AtomicReferenceFieldUpdater.newUpdater(Obligations.class, Obligation.class, "newest");

  final ThreadState owner;
  private volatile @Nullable Obligation newest;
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
      if (entry.serial < horizon && !Order.isKnownAbove(entry.place, wanted) && !entry.isSet()) {
        if (visitor == null) {
          return false;
        }
        visitor.accept(entry);
      }
      ordered += entry.ordered ? 1 : 0;
    }
    return true;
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
    }
    // Release: a reader must not find an entry whose fields are not yet written.
    NEWEST.lazySet(this, entry);
  }

  void remove(Obligation entry) {
    Obligation older = entry.older;
    Obligation newer = entry.newer;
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
