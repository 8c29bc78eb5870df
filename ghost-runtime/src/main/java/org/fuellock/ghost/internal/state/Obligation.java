package org.fuellock.ghost.internal.state;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.stream.Stream;
import org.fuellock.ghost.internal.order.Place;
import org.fuellock.ghost.internal.report.Findings.Fate;
import org.fuellock.ghost.internal.report.Findings.OpenObligation;
import org.fuellock.ghost.internal.report.Site;
import org.jspecify.annotations.Nullable;

/**
 * A signal, together with the obligation to set it.
 *
 * <p>It changes under the mutex, unless it is the hold of a reentrant resource. Those are changed
 * by their owner alone; other threads see them through {@link #set}, and may find the count and the
 * sites out of date, which only reports show.
 */
public final class Obligation extends HandleOwner {
  private static final int MAX_REENTRY_SITES = 4;
  private static final AtomicIntegerFieldUpdater<Obligation> SET =
      AtomicIntegerFieldUpdater.newUpdater(Obligation.class, "set");

  public final Place place;

  // Its entry in its owner's list, which Obligations writes. A newer one has a higher serial, and
  // an ordered one was checked to be below all the older ones.
  long serial;
  boolean ordered;
  @Nullable Obligation older;
  @Nullable Obligation newer;

  /** Where the signal was made or the lock taken. */
  private Site site = Site.UNKNOWN;

  /** Null once it is set, so that it does not keep a thread alive. */
  private @Nullable ThreadState owner;

  /** Why it will not be set although its owner lives: another thread tried to, and was refused. */
  private @Nullable Throwable misrouted;

  /** How many times a reentrant resource is held. */
  private int count;

  /** Where the first few of the further acquisitions were made, including those since undone. */
  private List<Site> reentries = List.of();

  /** Made on first use. */
  private @Nullable Takers takers;

  /** 1 or 0. Whoever finds it set sees what the owner did first, such as counting a latch down. */
  private volatile int set = 1;

  /** Makes one that is set, until it is {@linkplain #open opened}. */
  public Obligation(Place place) {
    this.place = place;
  }

  public @Nullable ThreadState owner() {
    return owner;
  }

  public boolean isSet() {
    return set != 0;
  }

  /** Whether nobody is left to set it. */
  public boolean isAbandoned() {
    ThreadState target = owner;
    // In this order: an owner may set the signal and then end, and another may reopen it.
    return target != null
        && (misrouted != null || target.fate() != Fate.ALIVE)
        && !isSet()
        && owner == target;
  }

  /** Charges the owner of the list with it. Only the hold of a reentrant resource opens twice. */
  public void open(Obligations list, Site where, boolean inOrder) {
    list.add(this, inOrder); // First, so that the new serial is published with the rest.
    owner = list.owner;
    // Storing a reference costs the collector's barriers, even if it changes nothing.
    if (site != where || !reentries.isEmpty()) {
      site = where;
      reentries = List.of();
    }
    count = 1;
    // Release: whoever finds it unset must not see the last holder's fields.
    SET.lazySet(this, 0);
  }

  /** Sets it, and takes it out of the list that it is in. */
  public void close(Obligations list) {
    // Release: no reader needs more, since an unset signal is never a violation until a later
    // synchronization with the owner has been followed by a second look.
    SET.lazySet(this, 1);
    owner = null;
    list.remove(this);
  }

  public Takers takers() {
    if (takers == null) {
      takers = new Takers();
    }
    return takers;
  }

  /** Notes who is setting it, if that may matter to a wait, now or later. */
  public void noteSetter(ThreadState setter) {
    if (takers != null || (setter.isTask() && place.label.isSignal())) {
      takers().setBy(setter);
    }
  }

  public void moveTo(ThreadState heir) {
    requireNonNull(owner).owed.remove(this);
    owner = heir;
    misrouted = null;
    heir.owed.add(this, /* ordered= */ false);
  }

  public void misroute(Throwable refusal) {
    misrouted = refusal;
  }

  public void reenter(Site where) {
    if (where.isKnown() && reentries.size() < MAX_REENTRY_SITES) {
      // Immutable, so safe to read through a race.
      reentries = List.of(Stream.concat(reentries.stream(), Stream.of(where)).toArray(Site[]::new));
    }
    count++;
  }

  /** Undoes so many acquisitions, unless that would end the hold. */
  public boolean tryLeave(int times) {
    if (count <= times) {
      return false;
    }
    count -= times;
    return true;
  }

  /** Takes up the hold that a condition wait gave up. */
  public void resume(OpenObligation earlier) {
    count = earlier.count();
    reentries = earlier.reentries();
  }

  public OpenObligation finding() {
    return new OpenObligation(place.label, site, count, reentries, misrouted);
  }

  @Override
  public String toString() {
    return place.label.toString();
  }
}
