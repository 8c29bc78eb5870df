package org.fuellock.ghost;

import org.jspecify.annotations.Nullable;

/** A {@link Resource} in checked mode. The lock that it describes keeps its holds apart. */
abstract class Holds extends Resource {
  final Place place;

  /** Made on first use. Guarded by the mutex. */
  private @Nullable Place steps;

  /** With no site to remember, all claims are alike but for their thread, so one object serves. */
  private final Claim withoutSite =
      new Claim() {
        @Override
        public void watch() {
          new Acquisition(
                  Holds.this, Carrier.current().thread, Site.UNKNOWN, /* endless= */ true, null)
              .watch();
        }

        @Override
        public void grant() {
          Holds.this.grant(Carrier.current().thread, Site.UNKNOWN, /* ordered= */ true);
        }

        @Override
        public void close() {
          withdraw(Carrier.current().thread);
        }
      };

  Holds(@Nullable String name, @Nullable Level level) {
    this.place = Place.ofLock(name, level);
  }

  static Resource newTransferable(@Nullable String name, @Nullable Level level) {
    return new TransferableHolds(name, level);
  }

  static Resource newReentrant(@Nullable String name, @Nullable Level level) {
    return new ReentrantHolds(name, level);
  }

  /** Returns the present hold, if there is one. */
  abstract @Nullable Obligation openHold();

  /** Throws unless the thread may wait for this resource without limit. */
  abstract void requireMayWait(ThreadState thread, Site site);

  /** Charges the thread with a hold, which is in order if it was checked to be. */
  abstract Obligation charge(ThreadState thread, Site site, boolean ordered);

  /** Ends the present hold. */
  abstract void discharge(Obligation hold);

  abstract ProgressViolation unlockedByAnother(
      ThreadState thread, Obligation hold, ThreadState owner);

  @Override
  public final Claim claim() {
    Carrier carrier = Carrier.current();
    Site site = begin(carrier);
    // A part is not checked: the lock that it is a part of has been claimed, and answers for it.
    boolean endless = carrier.partDepth == 0;
    if (endless) {
      requireMayWait(carrier.thread, site);
    }
    return endless && !site.isKnown()
        ? withoutSite
        : new Acquisition(this, carrier.thread, site, endless, null);
  }

  @Override
  public final Claim tryClaim() {
    Carrier carrier = Carrier.current();
    return new Acquisition(this, carrier.thread, begin(carrier), /* endless= */ false, null);
  }

  @Override
  public final Claim reclaim() {
    Carrier carrier = Carrier.current();
    Site site = begin(carrier);
    Obligation hold = openHold();
    LevelCheck.requireMayRetake(carrier.thread, place, site, hold);
    Acquisition.Resumed resumed = hold == null ? null : new Acquisition.Resumed(hold);
    return new Acquisition(this, carrier.thread, site, /* endless= */ true, resumed);
  }

  private static Site begin(Carrier carrier) {
    carrier.requireOutsideAux("takes a lock");
    return carrier.partDepth > 0 ? Site.UNKNOWN : Site.here();
  }

  /** Checks the order. If that takes a new edge, other threads can see this one asking. */
  final void requireInOrder(ThreadState thread, Site site) {
    if (LevelCheck.isKnownBelowObligations(thread, place)) {
      return;
    }
    // Published before the edge, so that a thread that runs into the edge finds a live cycle.
    Acquisition asking = new Acquisition(this, thread, site, /* endless= */ true, null);
    asking.tentative = true;
    asking.publish();
    try {
      LevelCheck.requireMayTake(thread, place, site);
    } catch (Throwable t) {
      asking.close();
      throw t;
    }
    asking.tentative = false;
  }

  final Obligation grant(ThreadState thread, Site site, boolean ordered) {
    withdraw(thread);
    if (thread.refused == this) {
      thread.refused = null;
    }
    return charge(thread, site, ordered);
  }

  /** Whether other threads can see the thread waiting for this resource. */
  final boolean isAwaitedBy(ThreadState thread) {
    Acquisition published = thread.acquiring;
    return published != null && published.resource == this;
  }

  final void withdraw(ThreadState thread) {
    if (isAwaitedBy(thread)) {
      thread.acquiring = null;
      thread.setExpected(null);
    }
  }

  @Override
  public final void checkRelease() {
    Obligation hold = openHold();
    Carrier.current(hold == null ? null : hold.owner).requireOutsideAux("releases a lock");
  }

  @Override
  public final void checkHolder() {
    ThreadState thread = Carrier.current().thread;
    ProgressViolation refusal = thread.lastViolation;
    if (thread.refused == this && refusal != null) {
      throw refusal;
    }
    synchronized (Rules.MUTEX) {
      Obligation hold = openHold();
      ThreadState owner = hold == null ? null : hold.owner;
      if (hold != null && owner != null && owner != thread) {
        throw unlockedByAnother(thread, hold, owner);
      }
    }
  }

  @Override
  public final void release(int count) {
    super.release(count);
    Obligation hold = openHold();
    if (hold != null && hold.count > count) {
      hold.count -= count;
    } else if (hold != null) {
      discharge(hold);
    }
  }

  @Override
  public final Signal newStep() {
    synchronized (Rules.MUTEX) {
      if (steps == null) {
        steps = Place.ofStepsInside(place);
      }
      return Rules.newSignal(Rules.currentThread(), steps, Site.UNKNOWN);
    }
  }
}
