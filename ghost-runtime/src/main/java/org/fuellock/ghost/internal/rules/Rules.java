package org.fuellock.ghost.internal.rules;

import static org.fuellock.ghost.internal.rules.Violations.raise;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.ProgressViolation;
import org.fuellock.ghost.internal.order.Place;
import org.fuellock.ghost.internal.report.FuelReports;
import org.fuellock.ghost.internal.report.Reports;
import org.fuellock.ghost.internal.report.SetSignalReports;
import org.fuellock.ghost.internal.report.Site;
import org.fuellock.ghost.internal.rules.LevelCheck.Horizon;
import org.fuellock.ghost.internal.state.Fuel;
import org.fuellock.ghost.internal.state.GhostContext;
import org.fuellock.ghost.internal.state.Obligation;
import org.fuellock.ghost.internal.state.ThreadState;
import org.jspecify.annotations.Nullable;

/**
 * The paper's step rules, one method each: first the premises, then the effect. So a command that
 * throws has changed no obligation and no permission. {@code Fork} and {@code Finish} are in {@link
 * Lifecycle}.
 */
public final class Rules {
  /** Makes atomic blocks atomic. A monitor, because entering one never allocates or fails. */
  public static final Object MUTEX = new Object();

  static {
    OrderExport.begin();
  }

  private Rules() {}

  /** {@code CurrentThread}. */
  public static ThreadState currentThread() {
    return GhostContext.current().thread();
  }

  /** {@code NewSignal}. */
  public static Obligation newSignal(ThreadState owner, String name, @Nullable Level level) {
    return newSignal(owner, Place.ofSignal(name, level), Site.here(), /* ordered= */ false);
  }

  static Obligation newSignal(ThreadState owner, Place place, Site site, boolean ordered) {
    synchronized (MUTEX) {
      Obligation signal = new Obligation(place);
      signal.open(live(owner).owed, site, ordered);
      return signal;
    }
  }

  /** {@code SetSignal}. */
  public static void setSignal(ThreadState owner, Obligation signal) {
    synchronized (MUTEX) {
      requireOwes(live(owner), signal, "sets");
      signal.noteSetter(owner);
      signal.close(owner.owed);
      signal.place.signalWasSet();
    }
  }

  /**
   * {@code Lower}, for the current thread. This is how a lock takes its price, so it stays off the
   * mutex: it touches nothing but the thread's own fuel, which has a monitor.
   */
  public static void lower(Degree from, long times, Degree to) {
    trade(currentThread(), from, times, to);
  }

  /** {@code Lower}. */
  public static void lower(ThreadState at, Degree from, long times, Degree to) {
    synchronized (MUTEX) {
      trade(live(at), from, times, to);
    }
  }

  private static void trade(ThreadState thread, Degree from, long times, Degree to) {
    requireDescent(thread, from, to);
    if (thread.fuel != null) {
      GhostContext context = GhostContext.current();
      pay(thread, thread.fuel, context.resolve(from), null);
      thread.fuel.gain(context.resolve(to), times);
    }
  }

  /** {@code NewExpectPerm}. */
  public static void newExpectPerm(ThreadState at, Obligation signal, Degree from, Degree to) {
    GhostContext context = GhostContext.current();
    synchronized (MUTEX) {
      ThreadState thread = live(at);
      requireDescent(thread, from, to);
      Fuel fuel = thread.fuel;
      if (fuel != null) {
        pay(thread, fuel, context.resolve(from), signal);
        fuel.allowExpect(signal, context.resolve(to));
      }
    }
  }

  /** {@code Expect}. */
  public static void expect(ThreadState at, Obligation signal, @Nullable Degree degree) {
    synchronized (MUTEX) {
      ThreadState thread = live(at);
      Waits.turn(thread, signal, Horizon.NONE);
      Fuel fuel = thread.fuel;
      if (fuel != null) {
        Degree wanted = degree == null ? null : GhostContext.current().resolve(degree);
        Degree prepaid = fuel.prepaid(signal, wanted);
        if (prepaid == null) {
          throw raise(FuelReports.noExpectPermission(thread.finding(), signal.place.label));
        }
        fuel.gain(prepaid, 1);
      }
    }
  }

  /** {@code Beta}, with the lowering to the least degree left implicit as in the paper. */
  public static void call() {
    ThreadState thread = currentThread();
    if (thread.fuel != null) {
      synchronized (MUTEX) {
        if (!thread.fuel.takeLowest()) {
          throw outOfFuel(thread, null, null);
        }
      }
    }
  }

  /** {@code AtomicBlock}. */
  public static boolean atomic(BooleanSupplier step, Aux ifTrue, Aux ifFalse) {
    GhostContext context = GhostContext.current();
    synchronized (MUTEX) {
      boolean outcome = step.getAsBoolean();
      context.runAux(outcome ? ifTrue : ifFalse);
      return outcome;
    }
  }

  // Derived forms

  /** It keeps no state of its own: a signal is new if the thread has not yet prepaid it. */
  public static Aux expecting(Supplier<Obligation> current) {
    return () -> {
      GhostContext context = GhostContext.current();
      synchronized (MUTEX) {
        Obligation signal = current.get();
        ThreadState thread = context.thread();
        Waits.turn(thread, signal, Horizon.NONE);
        Fuel fuel = thread.fuel;
        if (fuel != null) {
          if (fuel.prepaid(signal, Degree.SPIN) == null) {
            pay(thread, fuel, context.resolve(Degree.ROUND), signal);
            fuel.allowExpect(signal, Degree.SPIN);
          }
          fuel.gain(Degree.SPIN, 1);
        }
      }
    };
  }

  public static void payWith(Aux eta) {
    GhostContext context = GhostContext.current();
    Fuel fuel = context.thread().fuel;
    synchronized (MUTEX) {
      if (fuel != null) {
        fuel.forgetGains();
      }
      context.runAux(eta);
      if (fuel != null && !fuel.takeLastGained()) {
        throw raise(FuelReports.noFuelFromEta(context.thread().finding()));
      }
    }
  }

  public static Aux bind(Aux aux) {
    Aux bound = GhostContext.current().bind(aux);
    return () -> {
      synchronized (MUTEX) {
        bound.run();
      }
    };
  }

  // Premises

  static void requireOwes(ThreadState thread, Obligation signal, String action) {
    if (signal.isSet()) {
      throw raise(SetSignalReports.usedAgain(thread + " " + action, signal.finding()));
    }
    if (signal.owner() != thread) {
      throw raise(Reports.notOwner(thread + " " + action, signal.finding(), "" + signal.owner()));
    }
  }

  static void requireOutsideAux(GhostContext context, String action) {
    if (context.isInAux()) {
      throw raise(Reports.blockingInGhostCode(context.thread() + " " + action));
    }
  }

  private static ThreadState live(ThreadState thread) {
    if (thread.hasEnded()) {
      throw raise(Reports.threadEnded(thread.finding()));
    }
    return thread;
  }

  private static void requireDescent(ThreadState thread, Degree from, Degree to) {
    if (to.compareTo(from) >= 0) {
      throw raise(FuelReports.degreeOrder(thread.toString(), from, to));
    }
  }

  private static void pay(
      ThreadState thread, Fuel fuel, Degree degree, @Nullable Obligation toAwait) {
    if (!fuel.take(degree)) {
      throw outOfFuel(thread, degree, toAwait);
    }
  }

  static ProgressViolation outOfFuel(
      ThreadState thread, @Nullable Degree needed, @Nullable Obligation toAwait) {
    return raise(FuelReports.outOfFuel(thread.finding(), needed, Objects.toString(toAwait, null)));
  }
}
