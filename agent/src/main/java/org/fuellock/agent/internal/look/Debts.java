package org.fuellock.agent.internal.look;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicLong;
import org.fuellock.agent.internal.jdk.Classes;
import org.fuellock.agent.internal.jdk.Monitors.Monitor;
import org.fuellock.agent.internal.jdk.Threads;
import org.fuellock.ghost.internal.report.Sightings.Doing;
import org.jspecify.annotations.Nullable;

/** Infers the debtors of the waits in one sweep. In doubt, a wait has none. */
public final class Debts {
  private static final AtomicLong NUMBERS = new AtomicLong();

  public final Sweep sweep;
  public final Crews crews;
  public final Classes loaded;

  private final LockDebts locks;
  private final TaskDebts tasks;
  private final ClassDebts classes;
  private final long number = NUMBERS.incrementAndGet();
  private final Map<Monitor, Optional<Stay>> virtualOwners = new HashMap<>();
  private @Nullable List<Stay> mounted;

  Debts(Sweep sweep, Classes loaded) {
    this.sweep = sweep;
    this.loaded = loaded;
    this.crews = new Crews(sweep);
    this.locks = new LockDebts(sweep);
    this.tasks = new TaskDebts(sweep, crews);
    this.classes = new ClassDebts(sweep, loaded);
  }

  /** This holds for a timed wait too, which is no hang whatever its debtors do. */
  public @Nullable Debt of(Stay stay) {
    if (stay.debtNumber != number) {
      stay.debt = infer(stay);
      stay.debtNumber = number;
    }
    return stay.debt;
  }

  private @Nullable Debt infer(Stay stay) {
    CheckedWait checked = stay.checked;
    if (stay.poll != null) {
      return null;
    }
    if (checked != null) {
      Doing doing =
          checked.isLock() ? Doing.LOCK : checked.subject().isEmpty() ? Doing.JOIN : Doing.SIGNAL;
      return Debt.of(doing, checked, sweep.of(checked.debtor()));
    }
    if (stay.state == Thread.State.BLOCKED) {
      Monitor monitor = stay.awaitedMonitor();
      return monitor == null ? null : Debt.of(Doing.MONITOR, monitor, owner(stay, monitor));
    }
    if (stay.state == Thread.State.RUNNABLE) {
      boolean unmounted = stay.trail.isVirtual && Threads.carrierOf(stay.thread()) == null;
      return unmounted ? turn(stay) : classes.of(stay);
    }
    if (stay.trail.awaited() instanceof Thread joined) {
      return Debt.of(Doing.JOIN, joined, sweep.of(joined));
    }
    Debt debt = locks.of(stay);
    return debt != null ? debt : tasks.of(stay);
  }

  /** The JVM names an owner only if that is a platform thread. */
  private @Nullable Stay owner(Stay blocked, Monitor monitor) {
    Stay named =
        blocked.info == null || blocked.trail.isVirtual
            ? null
            : sweep.byId(blocked.info.getLockOwnerId());
    if (named != null || (!blocked.trail.isVirtual && sweep.virtualStarts == 0)) {
      return named;
    }
    return virtualOwners
        .computeIfAbsent(
            monitor,
            unused ->
                sweep.stays().stream()
                    .filter(stay -> stay.settled && stay.monitors().holds(monitor))
                    .findFirst())
        .orElse(null);
  }

  /** A virtual thread that is ready to run needs any one carrier. */
  private @Nullable Debt turn(Stay ready) {
    if (mounted == null) {
      mounted = new ArrayList<>();
      for (Stay stay : sweep.stays()) {
        boolean keepsIt = stay.poll == null || !stay.poll.loop().pauses();
        if (stay.trail.isVirtual
            && stay.settled
            && keepsIt
            && Threads.carrierOf(stay.thread()) != null) {
          mounted.add(stay);
        }
      }
    }
    Object scheduler = Threads.schedulerOf(ready.thread());
    boolean allTaken =
        scheduler instanceof ForkJoinPool pool
            && mounted.size() >= Math.max(pool.getParallelism(), pool.getPoolSize());
    return allTaken ? Debt.ofAny(Doing.CARRIER, scheduler, mounted, null) : null;
  }
}
