package org.fuellock.agent.internal.fuel;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.fuellock.agent.internal.jdk.StandardError;
import org.fuellock.agent.internal.loopanalysis.BusyWait;
import org.fuellock.agent.internal.loopanalysis.ReceiverAnalysis;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.record.ThreadRegistry;
import org.fuellock.agent.internal.report.LoopReport;
import org.jspecify.annotations.Nullable;

/**
 * Handles the hooks in a busy-wait, on the thread that spins. It counts the turns, by which the
 * watchdog sees that the thread still waits, and exempts them from fuel.
 */
public final class BusyWaitHandler {
  private final ReceiverAnalysis receivers;
  private final boolean meters;
  private final Set<BusyWait> warned = ConcurrentHashMap.newKeySet();

  public BusyWaitHandler(ReceiverAnalysis receivers, boolean meters) {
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
    ThreadRecord record = loop.doesWork() ? null : ThreadRegistry.current();
    if (record == null || record.busy || (loop.needsCheck() && !isFoundToWait(loop, record))) {
      return null;
    }
    long passes = record.busyWait.pass(loop.number);
    if (passes == 1 && meters && isFree(loop)) {
      // A wait costs one unit however long it takes, so a loop of waits is not free.
      record.meter.charge(1);
      record.meter.watch(true);
    } else if (passes == loop.passesPerTurn && loop.isRacy()) {
      warnOfRace(loop, record);
    }
    return record.takeEscape();
  }

  /** The way out of one busy-wait may lie on each turn of the next, so this ends only its own. */
  public @Nullable Error stopsPolling(int number) {
    BusyWait left = BusyWait.numbered(number);
    ThreadRecord record = left.doesWork() ? null : ThreadRegistry.current();
    if (record != null && left.covers(record.busyWait.loop())) {
      record.busyWait.end();
      record.lastSample.clear();
    }
    return null;
  }

  /**
   * A pool's workers reach a loop together, and one examination serves them all. Only a metered
   * thread cannot go on without the answer, since it would pay for its turns meanwhile.
   */
  private boolean isFoundToWait(BusyWait loop, ThreadRecord record) {
    return (meters || !loop.isBeingExamined()) && isStillWait(loop, record);
  }

  /** This may run the code of a class loader, which is then not the thread's own work. */
  private boolean isStillWait(BusyWait loop, ThreadRecord record) {
    record.busy = true;
    record.meter.push(null);
    try {
      loop.examine(receivers);
    } finally {
      record.meter.pop();
      record.busy = false;
    }
    if (meters) {
      record.meter.watch(true);
    }
    return !loop.doesWork();
  }

  private void warnOfRace(BusyWait loop, ThreadRecord record) {
    if (!warned.contains(loop) && isStillWait(loop, record) && loop.isRacy() && warned.add(loop)) {
      StandardError.print(LoopReport.staleRead(loop));
    }
  }
}
