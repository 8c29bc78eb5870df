package org.fuellock.locks;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.fuellock.locks.internal.waiting.Parker;
import org.fuellock.testing.Action;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuarantee;

/**
 * Tells Lincheck where it may preempt a thread, which parks block, and what not to observe. It asks
 * at every call, by the class of the receiver, so the answers are worked out without collections,
 * which it instruments.
 */
final class Guarantees {
  /**
   * Code that runs as one step. The ghost runtime's weak maps, hash codes and static state would
   * make the replay of a schedule differ from its first run. None of it may block, so a scenario
   * cannot use {@code Ghost.await} or {@code GhostThread.join}.
   */
  static final String[] UNOBSERVED = {
    "java.util.Objects",
    "org.fuellock.ghost.Degree",
    "org.fuellock.ghost.Level",
    "org.fuellock.ghost.internal.order.Order",
    "org.fuellock.ghost.internal.order.Place",
    "org.fuellock.ghost.internal.report.FuelReports",
    "org.fuellock.ghost.internal.report.OrderReports",
    "org.fuellock.ghost.internal.report.Reports",
    "org.fuellock.ghost.internal.report.Site",
    "org.fuellock.ghost.internal.rules.LevelCheck",
    "org.fuellock.ghost.internal.rules.Violations",
    "org.fuellock.ghost.internal.rules.Waits",
    "org.fuellock.ghost.internal.state.Fuel",
    "org.fuellock.ghost.internal.state.Obligations",
    "org.fuellock.ghost.internal.state.ThreadState",
    "org.fuellock.ghost.internal.state.Waiting",
    "org.fuellock.ghost.internal.waits.WaitCycle",
    "org.fuellock.locks.internal.waiting.CurrentThread",
    "org.junit.jupiter.api.Assertions",
  };

  /** The body of a lambda counts as its interface. Threads and real steps have these. */
  private static final List<Class<?>> LAMBDAS =
      List.of(Action.class, Runnable.class, BooleanSupplier.class);

  /** A thread can always be preempted before an atomic block, and before it sets a signal. */
  private static final String RULES = "org.fuellock.ghost.internal.rules.Rules";

  private Guarantees() {}

  /** The first that matches a call applies. */
  static List<ManagedStrategyGuarantee> of(Scenario scenario) {
    String[] preemptible =
        Stream.of(scenario.preemptible(), LAMBDAS, List.of(scenario.getClass(), LockSupport.class))
            .flatMap(List::stream)
            .map(Class::getCanonicalName)
            .toArray(String[]::new);
    return List.of(
        forClasses(name -> isIn(name, UNOBSERVED)).allMethods().ignore(),
        mute(name -> !isIn(name, preemptible) && !name.equals(RULES), method -> true),
        mute(RULES::equals, method -> !method.equals("atomic") && !method.equals("setSignal")),
        mute(Parker.class.getName()::equals, "park"::equals),
        mute(LockSupport.class.getName()::equals, method -> true));
  }

  /**
   * A muted method is not preempted, though what it calls may be. And a park in it blocks: anywhere
   * else Lincheck lets every park return at once, which hides all lost wake-ups. Muting is not in
   * Lincheck's public API; should an upgrade change it, the twins that lose a wake-up will say so.
   */
  private static ManagedStrategyGuarantee mute(Predicate<String> types, Predicate<String> methods) {
    return forClasses(types::test).methods(methods::test).mute$lincheck();
  }

  private static boolean isIn(String name, String[] names) {
    for (String other : names) {
      if (name.equals(other)) {
        return true;
      }
    }
    return false;
  }
}
