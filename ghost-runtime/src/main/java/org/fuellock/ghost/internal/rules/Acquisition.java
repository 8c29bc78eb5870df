package org.fuellock.ghost.internal.rules;

import org.fuellock.ghost.internal.report.Findings.OpenObligation;
import org.fuellock.ghost.internal.report.Site;
import org.fuellock.ghost.internal.state.ThreadState;
import org.fuellock.ghost.internal.state.Waiting;
import org.jspecify.annotations.Nullable;

/**
 * The current thread's attempt to take a resource.
 *
 * @param endless whether it would wait without limit
 * @param resumed the hold that a condition wait gave up, and that this is to restore
 */
public record Acquisition(
    ResourceRules resource, Site site, boolean endless, @Nullable OpenObligation resumed) {

  public void watch() {
    if (endless) {
      ThreadState thread = Rules.currentThread();
      thread.waiting.ask(resource, site, resumed != null, /* tentatively= */ false);
      synchronized (Rules.MUTEX) {
        Waits.watch(thread);
      }
    }
  }

  public void grant() {
    ThreadState thread = Rules.currentThread();
    thread.waiting.acquired(resource);
    if (resumed == null) {
      resource.charge(thread, site, endless);
    } else {
      resource.charge(thread, resumed.site(), endless).resume(resumed);
      thread.waiting.setOnCondition(false);
    }
  }

  public void close() {
    Waiting waiting = Rules.currentThread().waiting;
    waiting.withdraw(resource);
    if (resumed != null) {
      waiting.setOnCondition(false);
    }
  }
}
