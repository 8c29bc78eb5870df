package org.fuellock.ghost.internal.rules;

import static java.util.Objects.requireNonNull;

import org.fuellock.ghost.Level;
import org.fuellock.ghost.internal.report.Site;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.ThreadState;
import org.jspecify.annotations.Nullable;

/**
 * The rules of a reentrant lock. The holder updates them alone, with no mutex and no allocation.
 * One {@link Obligation} stands for each hold in turn, and is set while the lock is free. So a
 * thread that reads another's hold must read it again before it draws a conclusion.
 */
final class ReentrantRules extends ResourceRules {
  private final Obligation hold = new Obligation(place);

  ReentrantRules(@Nullable String name, @Nullable Level level) {
    super(name, level);
  }

  @Override
  public @Nullable Obligation openHold() {
    return hold.isSet() ? null : hold;
  }

  /** A reentrant lock says that it waits by {@linkplain Acquisition#watch watching}. */
  @Override
  void requireMayWait(ThreadState thread, Site site) {
    // A racing read never shows this Java thread as the owner unless it is: it last wrote null.
    ThreadState owner = hold.isSet() ? null : hold.owner();
    if (owner == null || owner.javaThread() != Thread.currentThread()) {
      requireInOrder(thread, site);
    } else if (owner != thread) {
      // An earlier task may have left it locked on this worker. Reentering would hide that.
      Waits.requireNotAbandoned(thread, hold);
    }
  }

  @Override
  Obligation charge(ThreadState thread, Site site, boolean ordered) {
    if (hold.isSet()) {
      hold.open(thread.held, site, ordered);
    } else {
      hold.reenter(site);
    }
    return hold;
  }

  @Override
  void discharge(Obligation open) {
    open.close(requireNonNull(open.owner()).held);
  }
}
