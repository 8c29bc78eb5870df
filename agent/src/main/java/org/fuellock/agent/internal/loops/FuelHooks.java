package org.fuellock.agent.internal.loops;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.fuellock.agent.internal.bytecode.Loop;
import org.fuellock.agent.internal.explain.LoopExplainer;
import org.fuellock.agent.internal.jdk.Code;
import org.fuellock.agent.internal.jdk.Part;
import org.fuellock.agent.internal.trail.Meter;
import org.fuellock.agent.internal.trail.TestRun;
import org.fuellock.agent.internal.trail.Trail;
import org.fuellock.agent.internal.trail.Trails;
import org.fuellock.agent.internal.watch.Options;
import org.fuellock.agent.internal.watch.Sentence;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.report.Report;
import org.jspecify.annotations.Nullable;

/** The hooks that burn fuel. Each returns what the program is to throw, if it has run out. */
public final class FuelHooks {
  private static final int NO_LOOP = -1;

  private final long budget;
  private final boolean fails;

  public FuelHooks(Options options) {
    this.budget = options.fuel();
    this.fails = options.fails();
  }

  /** Takes the number of the loop that turns, or -1 for a call. */
  public @Nullable Error burns(int loop) {
    Trail trail = Trails.current();
    return trail != null && trail.meter.burn(1) ? settle(trail, loop, 1) : null;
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
    Trail trail = Trails.current();
    return trail != null && trail.meter.burn(units) ? settle(trail, NO_LOOP, units) : null;
  }

  /** Looks at units that have just been burned. */
  private @Nullable Error settle(Trail trail, int loop, long units) {
    Meter meter = trail.meter;
    Meter.Tank tank = meter.tank();
    boolean waits = PollHooks.isFree(trail.spin.loop());
    boolean overdrawn = meter.charge(waits ? -units : 0);
    meter.watch(waits);
    if (tank.violation() != null) {
      return overdrawn || tank.isCondemned(loop) ? tank.violation() : null;
    }
    if (loop != NO_LOOP && (!waits || overdrawn)) {
      meter.noteTurn(loop);
    }
    return overdrawn ? runOut(trail) : null;
  }

  /** The verdict is passed here, since the program may catch what is thrown. */
  private @Nullable Error runOut(Trail trail) {
    trail.meter.release();
    // Without those parts, a wait may have been charged for.
    if (!Part.FUEL.isOn() || !Part.BUSY_WAITS.isOn() || !Part.LAMBDAS.isOn()) {
      return null;
    }
    List<StackTraceElement> stack = Code.belowHooks(Code.currentStack());
    List<Loop> around = Loop.around(stack);
    Report report = LoopExplainer.outOfFuel(trail, budget, around, stack);
    Sentence.print(report);
    if (!fails || !Part.TESTS.isOn()) {
      return null;
    }
    ProgressViolation violation = Sentence.violation(report, stack);
    TestRun test = trail.test();
    if (test == null) {
      Sentence.halt();
    } else {
      test.blame(violation);
      if (test.runner() != trail) {
        test.interrupt();
      }
    }
    trail.meter.runOut(
        violation, around.stream().map(loop -> loop.number).collect(Collectors.toSet()));
    return violation;
  }
}
