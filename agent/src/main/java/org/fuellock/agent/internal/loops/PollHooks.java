package org.fuellock.agent.internal.loops;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.fuellock.agent.internal.bytecode.BusyWait;
import org.fuellock.agent.internal.bytecode.Receivers;
import org.fuellock.agent.internal.explain.LoopExplainer;
import org.fuellock.agent.internal.jdk.Console;
import org.fuellock.agent.internal.trail.Trail;
import org.fuellock.agent.internal.trail.Trails;
import org.jspecify.annotations.Nullable;

/** The hooks in a busy-wait. They count its turns for the watcher, and make them free of fuel. */
public final class PollHooks {
  private final Receivers receivers;
  private final boolean meters;
  private final Set<BusyWait> warned = ConcurrentHashMap.newKeySet();

  public PollHooks(Receivers receivers, boolean meters) {
    this.receivers = receivers;
    this.meters = meters;
  }

  /** A spin on plain fields is no wait: nothing says that it will ever see the write. */
  static boolean isFree(@Nullable BusyWait loop) {
    return loop != null && (!loop.isRacy() || loop.pauses());
  }

  /** Returns what the loop is to throw, if the thread is being freed from a hang. */
  public @Nullable Error polls(int number) {
    return pass(BusyWait.numbered(number));
  }

  public @Nullable Error pollsThrough(@Nullable Object receiver, int number) {
    return receiver == null ? null : pass(BusyWait.numbered(number).variant(receiver.getClass()));
  }

  private @Nullable Error pass(BusyWait loop) {
    Trail trail = loop.works() ? null : Trails.current();
    if (trail == null || trail.busy || (loop.isDoubted() && !isStillWait(loop, trail))) {
      return null;
    }
    long passes = trail.spin.pass(loop.number);
    if (passes == 1 && meters && isFree(loop)) {
      // A wait costs one unit however long it takes, so a loop of waits is not free.
      trail.meter.charge(1);
      trail.meter.watch(true);
    } else if (passes == loop.passesPerTurn && loop.isRacy()) {
      warnOfRace(loop, trail);
    }
    return trail.takeEscape();
  }

  /** The way out of one busy-wait may lie on each turn of the next, so this ends only its own. */
  public @Nullable Error stopsPolling(int number) {
    BusyWait left = BusyWait.numbered(number);
    Trail trail = left.works() ? null : Trails.current();
    if (trail != null && left.covers(trail.spin.loop())) {
      trail.spin.end();
    }
    return null;
  }

  /** This may run the code of a class loader, which is then not the thread's own work. */
  private boolean isStillWait(BusyWait loop, Trail trail) {
    trail.busy = true;
    trail.meter.push(null);
    try {
      loop.examine(receivers);
    } finally {
      trail.meter.pop();
      trail.busy = false;
    }
    if (meters) {
      trail.meter.watch(true);
    }
    return !loop.works();
  }

  private void warnOfRace(BusyWait loop, Trail trail) {
    if (!warned.contains(loop) && isStillWait(loop, trail) && loop.isRacy() && warned.add(loop)) {
      Console.print("fuellock: " + LoopExplainer.staleRead(loop));
    }
  }
}
