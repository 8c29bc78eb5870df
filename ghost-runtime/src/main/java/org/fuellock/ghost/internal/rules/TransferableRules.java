package org.fuellock.ghost.internal.rules;

import org.fuellock.ghost.Level;
import org.fuellock.ghost.internal.report.Site;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.ThreadState;
import org.jspecify.annotations.Nullable;

/** The rules of a lock that any thread may release: each hold is an ordinary signal. */
final class TransferableRules extends ResourceRules {
  private volatile @Nullable Obligation hold;

  TransferableRules(@Nullable String name, @Nullable Level level) {
    super(name, level);
  }

  @Override
  public @Nullable Obligation openHold() {
    Obligation last = hold;
    return last == null || last.isSet() ? null : last;
  }

  @Override
  void requireMayWait(ThreadState thread, Site site) {
    synchronized (Rules.MUTEX) {
      Waits.requireNotOwn(thread, openHold());
    }
    requireInOrder(thread, site);
    thread.waiting.ask(this, site, /* resumes= */ false, /* tentatively= */ false);
  }

  @Override
  Obligation charge(ThreadState thread, Site site, boolean ordered) {
    Obligation next = Rules.newSignal(thread, place, site, ordered);
    hold = next;
    return next;
  }

  @Override
  void discharge(Obligation open) {
    Rules.setSignal(Rules.currentThread(), open);
    hold = null;
  }
}
