package org.fuellock.ghost;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * {@link Resource#reentrant}: the holder keeps the books alone, with no mutex and no allocation.
 * One {@link Obligation} stands for each hold in turn, and is set while the resource is free. So a
 * thread that looks at another's hold must read it again before it draws a conclusion; see {@link
 * Wait#isOver} and {@link Obligation#isAbandoned}.
 */
final class ReentrantHolds extends Holds {
  private final Obligation hold;

  ReentrantHolds(@Nullable String name, @Nullable Level level) {
    super(name, level);
    hold = new Obligation(place, null, Site.UNKNOWN);
    hold.markSet();
  }

  @Override
  @Nullable Obligation openHold() {
    return hold.isSet() ? null : hold;
  }

  /** A reentrant lock says that it waits by {@linkplain Claim#watch watching}, if it has to. */
  @Override
  void requireMayWait(ThreadState thread, Site site) {
    // A racing read never shows this Java thread as the owner unless it is: it last wrote null.
    ThreadState owner = hold.isSet() ? null : hold.owner;
    if (owner == null || owner.javaThread != Thread.currentThread()) {
      requireInOrder(thread, site);
    } else if (owner != thread && hold.isAbandoned()) {
      // An earlier task left it locked on this worker. Reentering would hide that.
      throw Reports.abandoned(thread, hold);
    }
  }

  @Override
  Obligation charge(ThreadState thread, Site site, boolean ordered) {
    if (hold.isSet()) {
      hold.ordered = ordered;
      thread.held.add(hold); // First, so that the new serial is published with the rest.
      hold.reopen(thread, site);
    } else {
      hold.reenter(site);
    }
    return hold;
  }

  @Override
  void discharge(Obligation open) {
    open.markSet();
    requireNonNull(open.owner).held.remove(open);
    open.owner = null;
    open.setOlder(null);
  }

  @Override
  ProgressViolation unlockedByAnother(ThreadState thread, Obligation open, ThreadState owner) {
    return Reports.unlocksForAnother(thread, open, owner, /* reentrant= */ true);
  }
}
