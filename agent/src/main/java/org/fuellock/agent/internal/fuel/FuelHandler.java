package org.fuellock.agent.internal.fuel;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.fuellock.agent.internal.config.Feature;
import org.fuellock.agent.internal.enforce.HangEnforcer;
import org.fuellock.agent.internal.jdk.StackFrames;
import org.fuellock.agent.internal.loopanalysis.Loop;
import org.fuellock.agent.internal.record.FuelMeter;
import org.fuellock.agent.internal.record.TestRun;
import org.fuellock.agent.internal.record.ThreadRecord;
import org.fuellock.agent.internal.record.ThreadRegistry;
import org.fuellock.agent.internal.report.LoopReport;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.report.Report;
import org.jspecify.annotations.Nullable;

/**
 * Handles the hooks that charge loop turns, calls and sleeps to the thread's {@link FuelMeter}.
 * Each returns what the program is to throw, if the budget has run out.
 */
public final class FuelHandler {
  private static final int NO_LOOP = -1;

  private final long budget;
  private final BooleanSupplier fails;

  public FuelHandler(long budget, BooleanSupplier fails) {
    this.budget = budget;
    this.fails = fails;
  }

  /** Takes the number of the loop that turns, or -1 for a call. */
  public @Nullable Error burns(int loop) {
    ThreadRecord record = ThreadRegistry.current();
    return record != null && record.meter.burn(1) ? settle(record, loop, 1) : null;
  }

  public @Nullable Error prepays(int turns) {
    return burn(Integer.toUnsignedLong(turns));
  }

  /** Takes a number and its unit, or else a duration. */
  public @Nullable Error sleeps(@Nullable Object time, @Nullable Object unit) {
    long micros = 0;
    if (time instanceof Duration duration) {
      micros = TimeUnit.MICROSECONDS.convert(duration);
    } else if (time instanceof Long amount && unit instanceof TimeUnit known) {
      micros = known.toMicros(amount);
    }
    return micros <= 0 ? null : burn(Math.min(micros, budget + 1));
  }

  private @Nullable Error burn(long units) {
    ThreadRecord record = ThreadRegistry.current();
    return record != null && record.meter.burn(units) ? settle(record, NO_LOOP, units) : null;
  }

  /** Looks at units that have just been burned. */
  private @Nullable Error settle(ThreadRecord record, int loop, long units) {
    FuelMeter meter = record.meter;
    FuelMeter.FuelAccount account = meter.account();
    boolean waits = BusyWaitHandler.isFree(record.busyWait.loop());
    boolean overdrawn = meter.charge(waits ? -units : 0);
    meter.watch(waits);
    if (account.violation() != null) {
      return overdrawn || account.ranOutIn(loop) ? account.violation() : null;
    }
    if (loop != NO_LOOP && (!waits || overdrawn)) {
      meter.noteTurn(loop);
    }
    return overdrawn ? runOut(record) : null;
  }

  /** It is reported here, since the program may catch what is thrown. */
  private @Nullable Error runOut(ThreadRecord record) {
    record.meter.release();
    // Without those features, a wait may have been charged for.
    if (!Feature.FUEL.isOn() || !Feature.BUSY_WAITS.isOn() || !Feature.LAMBDAS.isOn()) {
      return null;
    }
    List<StackTraceElement> stack = StackFrames.belowHooks(StackFrames.currentStack());
    List<Loop> around = Loop.around(stack);
    Report report = LoopReport.outOfFuel(record, budget, around, stack);
    HangEnforcer.print(report);
    if (!fails.getAsBoolean() || !Feature.TESTS.isOn()) {
      return null;
    }
    ProgressViolation violation = HangEnforcer.violation(report, stack);
    TestRun test = record.test();
    if (test == null) {
      HangEnforcer.halt();
    } else {
      test.blame(violation);
      if (test.runner() != record) {
        test.interrupt();
      }
    }
    record.meter.runOut(
        violation, around.stream().map(loop -> loop.number).collect(Collectors.toSet()));
    return violation;
  }
}
