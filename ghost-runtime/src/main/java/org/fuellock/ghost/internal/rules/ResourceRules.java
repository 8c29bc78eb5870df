package org.fuellock.ghost.internal.rules;

import static org.fuellock.ghost.internal.rules.Violations.raise;

import org.fuellock.ghost.Level;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.Settings;
import org.fuellock.ghost.internal.order.Place;
import org.fuellock.ghost.internal.report.Report;
import org.fuellock.ghost.internal.report.Reports;
import org.fuellock.ghost.internal.report.Site;
import org.fuellock.ghost.internal.rules.LevelCheck.Horizon;
import org.fuellock.ghost.internal.state.GhostContext;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.ThreadState;
import org.fuellock.ghost.internal.state.Waiting;
import org.jspecify.annotations.Nullable;

/**
 * The ghost code behind {@code Resource}: each hold of a lock is an obligation to release it. The
 * lock itself keeps the holds from overlapping.
 */
public abstract class ResourceRules implements Waiting.Holdable {
  final Place place;

  /** Made on first use. Guarded by the mutex. */
  private @Nullable Place steps;

  ResourceRules(@Nullable String name, @Nullable Level level) {
    this.place = Place.ofLock(name, level);
  }

  public static ResourceRules transferable(@Nullable String name, @Nullable Level level) {
    return new TransferableRules(name, level);
  }

  public static ResourceRules reentrant(@Nullable String name, @Nullable Level level) {
    return new ReentrantRules(name, level);
  }

  /** Throws unless the thread may wait for this resource without limit. */
  abstract void requireMayWait(ThreadState thread, Site site);

  /** Charges the thread with a hold, which is in order if it was checked to be. */
  abstract Obligation charge(ThreadState thread, Site site, boolean ordered);

  abstract void discharge(Obligation hold);

  public final @Nullable Obligation transferableHold() {
    return this instanceof TransferableRules ? openHold() : null;
  }

  /** With no site to remember, all claims of one kind are alike, so this one can serve. */
  public final Acquisition withoutSite(boolean endless) {
    return new Acquisition(this, Site.UNKNOWN, endless, null);
  }

  /** Returns null for {@link #withoutSite}. */
  public final @Nullable Acquisition claim() {
    GhostContext context = GhostContext.current();
    Site site = begin(context);
    // A part is not checked: the lock that it is a part of has been claimed, and answers for it.
    boolean endless = !context.isInPart();
    if (endless) {
      requireMayWait(context.thread(), site);
    }
    return endless && !site.isKnown() ? null : new Acquisition(this, site, endless, null);
  }

  /** Returns null for {@link #withoutSite}. */
  public final @Nullable Acquisition tryClaim() {
    Site site = begin(GhostContext.current());
    return site.isKnown() ? new Acquisition(this, site, /* endless= */ false, null) : null;
  }

  public final Acquisition reclaim() {
    GhostContext context = GhostContext.current();
    Site site = begin(context);
    Obligation hold = openHold();
    LevelCheck.require(context.thread(), place, site, Horizon.NONE, hold);
    context.thread().waiting.setOnCondition(hold != null);
    return new Acquisition(this, site, /* endless= */ true, hold == null ? null : hold.finding());
  }

  private static Site begin(GhostContext context) {
    Rules.requireOutsideAux(context, "takes a lock");
    return context.isInPart() ? Site.UNKNOWN : Site.here();
  }

  /** Checks the order. If that takes a new edge, other threads can see this one asking. */
  final void requireInOrder(ThreadState thread, Site site) {
    OrderExport.asks(place);
    if (LevelCheck.isKnownToHold(thread, place)) {
      return;
    }
    // Published before the edge, so that a thread that runs into the edge finds a live cycle.
    thread.waiting.ask(this, site, /* resumes= */ false, /* tentatively= */ true);
    try {
      LevelCheck.require(thread, place, site, Horizon.NONE, null);
    } catch (Throwable t) {
      thread.waiting.withdraw(this);
      throw t;
    }
    thread.waiting.confirm();
  }

  public final void checkRelease() {
    Obligation hold = openHold();
    Rules.requireOutsideAux(
        GhostContext.current(hold == null ? null : hold.owner()), "releases a lock");
  }

  public final void checkHolder() {
    ThreadState thread = Rules.currentThread();
    ProgressViolation refusal = thread.waiting.refusalOf(this);
    if (refusal != null) {
      throw refusal;
    }
    synchronized (Rules.MUTEX) {
      Obligation hold = openHold();
      ThreadState owner = hold == null ? null : hold.owner();
      if (hold != null && owner != null && owner != thread) {
        boolean reentrant = this instanceof ReentrantRules;
        Report report =
            Reports.unlocksForAnother(
                thread.toString(), hold.finding(), owner.toString(), reentrant);
        if (Settings.REPORT_ONLY && !reentrant) {
          Violations.throwOrPrint(report);
          hold.moveTo(thread); // Erased, any thread may release such a lock.
          return;
        }
        refusal = raise(report);
        if (!reentrant) {
          hold.misroute(refusal);
        }
        throw refusal;
      }
    }
  }

  public final void release(int count) {
    Obligation hold = openHold();
    if (hold != null && !hold.tryLeave(count)) {
      discharge(hold);
    }
  }

  public final Obligation newStep() {
    synchronized (Rules.MUTEX) {
      if (steps == null) {
        steps = Place.ofStepsInside(place);
      }
      return Rules.newSignal(Rules.currentThread(), steps, Site.UNKNOWN, /* ordered= */ false);
    }
  }
}
