package org.fuellock.ghost;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A signal in checked mode, together with the obligation to set it.
 *
 * <p>It changes under {@link Rules#MUTEX}, unless it is the hold of a reentrant resource. Those are
 * changed by their owner alone; other threads see them through release and acquire accesses, and
 * may find the count and the sites out of date, which only reports show.
 */
final class Obligation extends Signal {
  private static final int MAX_REENTRY_SITES = 4;
  private static final VarHandle SET = Handles.field(MethodHandles.lookup(), "set", boolean.class);

  final Place place;

  /** Where the signal was made or the lock taken. */
  Site site;

  /** Null once it is set, so that it does not keep a thread alive. */
  @Nullable ThreadState owner;

  /** Its position in its owner's {@link Obligations}; a newer one has a higher number. */
  long serial;

  @Nullable Obligation older;
  @Nullable Obligation newer;

  /** Whether it was checked to be below all the older entries of its list. */
  boolean ordered;

  /** Why it will not be set although its owner lives: another thread tried to, and was refused. */
  @Nullable ProgressViolation misrouted;

  /** How many times a reentrant resource is held. */
  int count = 1;

  /** Where the first few of the further acquisitions were made, including those since undone. */
  @Nullable List<Site> reentries;

  @SuppressWarnings("UnusedVariable") // through SET
  private boolean set;

  Obligation(Place place, @Nullable ThreadState owner, Site site) {
    this.place = place;
    this.owner = owner;
    this.site = site;
  }

  @Override
  public void set() {
    Rules.setSignal(Rules.currentThread(), this);
  }

  boolean isSet() {
    // Acquire: Ghost.await must see what the owner did first, or its last attempt could fail.
    return (boolean) SET.getAcquire(this);
  }

  void markSet() {
    // Release: pairs with isSet. No reader needs more, since an unset signal is never a verdict
    // until a later synchronization with the owner has been followed by a second look.
    SET.setRelease(this, true);
  }

  /** Whether nobody is left to set it. */
  boolean isAbandoned() {
    ThreadState debtor = owner;
    // In this order: an owner may set the signal and then end, and another may reopen it.
    return debtor != null
        && (misrouted != null || debtor.hasEnded())
        && !isSet()
        && owner == debtor;
  }

  /** Makes the hold of a reentrant resource stand for its next hold. */
  void reopen(ThreadState holder, Site where) {
    owner = holder;
    // Storing a reference costs the collector's barriers, even if it changes nothing.
    if (site != where) {
      site = where;
    }
    if (reentries != null) {
      reentries = null;
    }
    count = 1;
    // Release: whoever finds it unset must not see the last holder's fields.
    SET.setRelease(this, false);
  }

  /** Spares the collector's barriers when nothing changes, as for a lock that is held alone. */
  void setOlder(@Nullable Obligation entry) {
    if (older != entry) {
      older = entry;
    }
  }

  void moveTo(ThreadState heir) {
    if (owner != null) {
      owner.owed.remove(this);
    }
    owner = heir;
    ordered = false;
    misrouted = null;
    heir.owed.add(this);
  }

  void reenter(Site where) {
    if (where.isKnown() && (reentries == null || reentries.size() < MAX_REENTRY_SITES)) {
      List<Site> sites = new ArrayList<>(reentries == null ? List.of() : reentries);
      sites.add(where);
      reentries = List.copyOf(sites); // Immutable, so safe to read through a race.
    }
    count++;
  }

  @Override
  public String toString() {
    return place.toString();
  }
}
