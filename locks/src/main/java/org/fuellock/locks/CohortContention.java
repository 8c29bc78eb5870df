package org.fuellock.locks;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Resource;
import org.fuellock.ghost.Resource.Claim;
import org.fuellock.ghost.Signal;
import org.jspecify.annotations.Nullable;

/** Back off on the word, then queue on a cohort lock, whose holder is the head. */
final class CohortContention extends Contention {
  /**
   * Fewer than a bare cohort lock's. Many holds go by for each pass here, and each pass may keep
   * the other cohorts waiting for as long as a head takes to starve.
   */
  private static final int MAX_PASSES = 8;

  private final Topology topology;
  private final Resource resource;
  private final Part queue;

  /** Everybody in or at the head of the queue. It decides nobody's turn. */
  private final Line queued = new Line();

  /** The cohort that last came through the queue. Only its threads may stay at the word. */
  private volatile int favouredCohort;

  /** Ghost: the head's obligation to leave the queue. */
  private @Nullable Signal headSignal;

  CohortContention(LockWord word, Topology topology, Resource resource) {
    super(word);
    this.topology = topology;
    this.resource = resource;
    this.queue = new Part(new CohortLock(topology, MAX_PASSES, () -> new TicketLock(this)));
  }

  @Override
  boolean acquire(Patience patience, Claim claim) {
    int cohort = topology.currentCohort();
    if (cohort == favouredCohort && backoff.tryAcquire(patience, !queued.isEmpty())) {
      return true;
    }
    claim.watch();
    Waiter entry = new Waiter();
    LockSupport.setCurrentBlocker(word);
    try {
      queued.add(entry);
      return throughQueue(cohort, patience, claim);
    } finally {
      queued.remove(entry);
      LockSupport.setCurrentBlocker(null);
    }
  }

  private boolean throughQueue(int cohort, Patience patience, Claim claim) {
    if (!queue.acquire(expectHead(patience), beginHead(), patience)) {
      return false;
    }
    try {
      boolean acquired = Head.compete(word, patience, claim);
      if (acquired && favouredCohort != cohort) {
        favouredCohort = cohort;
      }
      return acquired;
    } finally {
      queue.release(endHead());
    }
  }

  @Override
  void reacquire(Claim claim) {
    if (!word.tryTakeWord()) {
      acquire(Patience.UNLIMITED, claim);
    }
  }

  @Override
  boolean hasWaiters() {
    return !queued.isEmpty() || super.hasWaiters();
  }

  @Override
  Set<Thread> waitingThreads() {
    Set<Thread> threads = super.waitingThreads();
    queued.addThreadsTo(threads);
    return threads;
  }

  // Ghost code

  /** The queue pays its rounds in its own terms, so this η spends them in those. */
  private Aux expectHead(Patience patience) {
    if (!Ghost.ENABLED || patience.isBounded()) {
      return Aux.NONE;
    }
    Aux expecting = Ghost.expecting(() -> requireNonNull(headSignal));
    return () ->
        Ghost.asPart(
            () -> {
              expecting.run();
              return true;
            });
  }

  private Aux beginHead() {
    return Ghost.ENABLED ? () -> headSignal = resource.newStep() : Aux.NONE;
  }

  private Aux endHead() {
    return Ghost.ENABLED ? () -> requireNonNull(headSignal).set() : Aux.NONE;
  }
}
