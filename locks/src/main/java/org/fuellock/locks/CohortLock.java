package org.fuellock.locks;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Level;
import org.fuellock.ghost.Signal;
import org.fuellock.locks.internal.waiting.Outcome;
import org.fuellock.locks.internal.waiting.WaitLimit;
import org.jspecify.annotations.Nullable;

/**
 * The paper's cohort lock: a fair lock that prefers to pass to a thread of the holder's {@linkplain
 * Topology cohort}, so that the lock and the data it guards stay in one cache. While another cohort
 * waits, it stays in one for at most {@code maxPasses + 1} holds.
 *
 * <p>{@link #tryLock()} succeeds if and only if nobody holds the lock or has been handed it.
 */
public final class CohortLock extends AbstractAuxLock implements FairLock {
  /*
   * The holder has its cohort's local lock and the top lock. The holder of a local lock is in one
   * of three states, and the η of the local waiters expects something different in each:
   *
   *   waiting for the top lock    its acquire signal
   *   holding the top lock        whatever the client's η expects
   *   releasing the local lock    its release signal
   *
   * The figure asks `alone` and then releases. With timeouts the waiter could leave in between, and
   * strand the top lock that was passed to it; so here the two are one step, handOver.
   */

  /** At 16, the lock moves only about ten times less often than a ticket lock. */
  static final int DEFAULT_MAX_PASSES = 64;

  /** Cohorts beyond this many share local locks. */
  private static final int MAX_COHORTS = 4096;

  /** A cache line of references. */
  private static final int MIDDLE = 16;

  /** Operations on parts: two to acquire, and three to release or to back out again. */
  private static final int PART_OPERATIONS = 5;

  static {
    if (!Ghost.ENABLED) {
      rehearse(new CohortLock(Topology.of(1, () -> 0), DEFAULT_MAX_PASSES));
    }
  }

  /** The fields are guarded by the local lock; the ghost ones, by atomic blocks. */
  static final class Cohort {
    final InnerLock local;
    boolean passing;
    int passCount;

    /** Ghost: the acquire or release signal of the local lock's holder. */
    @Nullable Signal step;

    /** Ghost: how often the local lock has been acquired. */
    long round;

    Cohort(InnerLock local) {
      this.local = local;
    }
  }

  private final Topology topology;
  private final int maxPasses;
  private final Supplier<? extends FairLock> parts;
  private final InnerLock top;
  private final AtomicReferenceArray<@Nullable Cohort> cohorts;

  /** Stands for the cohort of a holder that has the top lock alone. */
  private final Cohort visitors;

  /**
   * In its middle, the cohort that has the top lock, remembered because threads migrate. The rest
   * is padding: every arriving thread reads this object, so holders write elsewhere. Plain: the top
   * lock guards it.
   */
  private final @Nullable Cohort[] holder = new Cohort[2 * MIDDLE];

  /** Ghost: how often the top lock has been acquired. */
  private long topRound;

  /** Makes a lock for {@link Topology#system}, with a limit of 64 passes. */
  public CohortLock() {
    this(Topology.system(), DEFAULT_MAX_PASSES);
  }

  /** Like {@link #CohortLock()}, with a name for reports. */
  public CohortLock(String name) {
    this(name, null, Topology.system(), DEFAULT_MAX_PASSES);
  }

  /** Like {@link #CohortLock()}, with a name and a level. */
  public CohortLock(String name, Level level) {
    this(name, requireNonNull(level, "level"), Topology.system(), DEFAULT_MAX_PASSES);
  }

  /**
   * Makes a lock from ticket locks.
   *
   * @param maxPasses how many times in a row the lock may pass within a cohort
   * @throws IllegalArgumentException if {@code maxPasses} is negative
   */
  public CohortLock(Topology topology, int maxPasses) {
    this(topology, maxPasses, ticketLocks(topology));
  }

  /**
   * Like {@link #CohortLock(Topology, int)}, with a name and a level.
   *
   * @param level null to infer one
   */
  public CohortLock(String name, @Nullable Level level, Topology topology, int maxPasses) {
    this(requireNonNull(name, "name"), level, topology, maxPasses, ticketLocks(topology));
  }

  /**
   * Like {@link #CohortLock(Topology, int)}, but from any fair locks, cohort locks among them.
   *
   * @param parts makes a new lock each time: the top lock now, and each local lock on first use
   */
  public CohortLock(Topology topology, int maxPasses, Supplier<? extends FairLock> parts) {
    this(null, null, topology, maxPasses, parts);
  }

  private CohortLock(
      @Nullable String name,
      @Nullable Level level,
      Topology topology,
      int maxPasses,
      Supplier<? extends FairLock> parts) {
    super(name, level);
    if (maxPasses < 0) {
      throw new IllegalArgumentException("maxPasses is negative: " + maxPasses);
    }
    this.topology = requireNonNull(topology, "topology");
    this.maxPasses = maxPasses;
    this.parts = requireNonNull(parts, "parts");
    this.top = new InnerLock(parts.get());
    this.visitors = new Cohort(top);
    this.cohorts = new AtomicReferenceArray<>(Math.min(topology.cohorts(), MAX_COHORTS));
  }

  private static Supplier<FairLock> ticketLocks(Topology topology) {
    int cohorts = requireNonNull(topology, "topology").cohorts();
    return () -> new TicketLock("part of a cohort lock", cohorts);
  }

  // The figure

  /** The figure's {@code acquire}. */
  @Override
  Outcome take(Aux eta, Aux kappa, WaitLimit limit) {
    Cohort cohort = cohortFor(limit);
    Ghost.lower(Degree.OPERATION, PART_OPERATIONS, InnerLock.OPERATION);
    Outcome local =
        cohort == visitors
            ? Outcome.TIMED_OUT
            : cohort.local.acquire(localEta(cohort, eta, limit), localKappa(cohort, kappa), limit);
    if (!local.succeeded()) {
      return local == Outcome.TIMED_OUT ? visit(kappa) : local;
    }
    if (cohort.passing) {
      cohort.passing = false;
      topology.mayHaveMoved();
      return local;
    }
    return acquireTop(cohort, local, eta, kappa, limit);
  }

  /** The figure's {@code release}. */
  @Override
  void give(Aux kappa) {
    Cohort cohort = holdingCohort();
    if (cohort == visitors) {
      holder[MIDDLE] = null;
      top.release(kappa);
    } else if (!pass(cohort, kappa)) {
      holder[MIDDLE] = null;
      cohort.passCount = 0;
      top.release(beginRelease(cohort, kappa));
      cohort.local.release(endStep(cohort));
    }
  }

  /** Gives the next local waiter the local lock, and with it the top lock. */
  private boolean pass(Cohort cohort, Aux kappa) {
    if (cohort.passCount >= maxPasses) {
      return false;
    }
    cohort.passCount++;
    cohort.passing = true;
    if (cohort.local.handOver(kappa)) {
      return true;
    }
    cohort.passCount--;
    cohort.passing = false;
    return false;
  }

  // Its ghost code

  @Override
  void payForRelease() {
    Ghost.lower(Degree.OPERATION, PART_OPERATIONS, InnerLock.OPERATION);
  }

  /** One round of the local lock is at most three: acquire signal, client, release signal. */
  private static Aux localEta(Cohort cohort, Aux eta, WaitLimit limit) {
    if (!Ghost.ENABLED) {
      return Aux.NONE;
    }
    Aux justify =
        () -> {
          Signal step = cohort.step;
          if (step == null) {
            eta.run();
          } else if (!limit.isBounded()) {
            Ghost.expecting(() -> step).run();
          }
        };
    return tradingRounds(() -> cohort.round, 3, justify);
  }

  /** One round of the top lock is at most {@code maxPasses + 1} of the client's. */
  private Aux topEta(Aux eta) {
    return Ghost.ENABLED ? tradingRounds(() -> topRound, maxPasses + 1L, eta) : Aux.NONE;
  }

  /** Trades what a part pays for each of its rounds for {@code times} rounds of this lock. */
  private static Aux tradingRounds(LongSupplier round, long times, Aux eta) {
    long[] traded = {-1};
    return () -> {
      if (traded[0] != round.getAsLong()) {
        Ghost.lower(InnerLock.ROUND, times, Degree.ROUND);
        traded[0] = round.getAsLong();
      }
      eta.run();
    };
  }

  private Aux localKappa(Cohort cohort, Aux kappa) {
    if (!Ghost.ENABLED) {
      return Aux.NONE;
    }
    return () -> {
      cohort.round++;
      if (cohort.passing) {
        kappa.run();
      } else {
        cohort.step = resource.newStep(); // The acquire signal.
      }
    };
  }

  private Aux topKappa(Cohort cohort, Aux kappa) {
    if (!Ghost.ENABLED) {
      return Aux.NONE;
    }
    return () -> {
      topRound++;
      if (cohort != visitors) {
        endStep(cohort).run();
      }
      kappa.run();
    };
  }

  private Aux beginRelease(Cohort cohort, Aux kappa) {
    if (!Ghost.ENABLED) {
      return Aux.NONE;
    }
    return () -> {
      kappa.run();
      cohort.step = resource.newStep(); // The release signal.
    };
  }

  private static Aux endStep(Cohort cohort) {
    if (!Ghost.ENABLED) {
      return Aux.NONE;
    }
    return () -> {
      requireNonNull(cohort.step).set();
      cohort.step = null;
    };
  }

  // Beyond the figure: giving up, and serving as a part

  /** Takes the top lock, or else gives up the local one, whose wait ended as {@code local}. */
  private Outcome acquireTop(Cohort cohort, Outcome local, Aux eta, Aux kappa, WaitLimit limit) {
    Outcome outcome = Outcome.INTERRUPTED;
    try {
      if (!local.clearedInterrupt() || limit.ignoresInterrupts()) {
        outcome = top.acquire(topEta(eta), topKappa(cohort, kappa), limit).withInterruptOf(local);
      }
    } catch (Throwable t) {
      cohort.local.release(endStep(cohort));
      local.restoreInterrupt();
      throw t;
    }
    if (outcome.succeeded()) {
      holder[MIDDLE] = cohort;
    } else {
      cohort.local.release(endStep(cohort));
    }
    return outcome;
  }

  /**
   * The last attempt of a thread that will not wait. A local lock may be held by one that is giving
   * up, so failing to get it does not show that anybody holds the lock. The top lock does.
   */
  private Outcome visit(Aux kappa) {
    Outcome outcome = top.acquire(Aux.NONE, topKappa(visitors, kappa), WaitLimit.NONE);
    if (outcome.succeeded()) {
      holder[MIDDLE] = visitors;
    }
    return outcome;
  }

  @Override
  public boolean handOver(Aux kappa) {
    requireNonNull(kappa, "kappa");
    return Ghost.ENABLED ? checkedRelease(kappa, this::giveToWaiter) : giveToWaiter(Aux.NONE);
  }

  private boolean giveToWaiter(Aux kappa) {
    Cohort cohort = holdingCohort();
    boolean hasLocal = cohort != visitors;
    if (hasLocal && pass(cohort, kappa)) {
      return true;
    }
    holder[MIDDLE] = null;
    if (!top.handOver(hasLocal ? beginRelease(cohort, kappa) : kappa)) {
      holder[MIDDLE] = cohort;
      return false;
    }
    if (hasLocal) {
      cohort.passCount = 0;
      cohort.local.release(endStep(cohort));
    }
    return true;
  }

  /** True also if the next release would let the lock fall free before a waiter gets it. */
  @Override
  public boolean alone() {
    Cohort cohort = holder();
    return cohort == null
        || (top.lock().alone() && (cohort.passCount >= maxPasses || cohort.local.lock().alone()));
  }

  @Override
  boolean isLocked() {
    Cohort cohort = holder();
    return cohort != null && !cohort.passing;
  }

  @Nullable Cohort holder() {
    return holder[MIDDLE];
  }

  private Cohort holdingCohort() {
    Cohort cohort = holder();
    if (cohort == null || cohort.passing) {
      throw notLocked();
    }
    return cohort;
  }

  /** Signalled threads all queue in one cohort, which keeps them in the order of their signals. */
  private Cohort cohortFor(WaitLimit limit) {
    if (!limit.allowsWaiting()) {
      return visitors;
    }
    boolean chooses = cohorts.length() > 1 && !limit.isSignalled();
    int index = chooses ? topology.cohortForLock() % cohorts.length() : 0;
    Cohort cohort = cohorts.get(index);
    if (cohort != null) {
      return cohort;
    }
    Cohort made = new Cohort(new InnerLock(parts.get()));
    Cohort winner = cohorts.compareAndExchange(index, null, made);
    return winner == null ? made : winner;
  }
}
