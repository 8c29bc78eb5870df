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
   * the other cohorts waiting for as long as a head takes to starve, or a turn lasts.
   */
  private static final int MAX_PASSES = 8;

  private final Topology topology;
  private final Resource resource;
  private final Part queue;
  private final Sidelines sidelines;

  /** The cohort that last came through the queue. Only its threads may stay at the word. */
  private volatile int favouredCohort;

  /** Ghost: the head's obligation to leave the queue. */
  private @Nullable Signal headSignal;

  CohortContention(LockWord word, Topology topology, Resource resource) {
    super(word);
    this.topology = topology;
    this.resource = resource;
    this.sidelines = new Sidelines(word, turns);
    this.queue = new Part(new CohortLock(topology, MAX_PASSES, () -> new TicketLock(this)));
  }

  @Override
  boolean acquire(Patience patience, Claim claim) {
    // A timeout may be shorter than a round of turns.
    return acquire(/* takesTurns= */ !patience.isBounded(), patience, claim);
  }

  private boolean acquire(boolean takesTurns, Patience patience, Claim claim) {
    int cohort = topology.currentCohort();
    boolean stepsAside = takesTurns && turns.shouldStepAside();
    if (!stepsAside
        && cohort == favouredCohort
        && backoff.tryAcquire(patience, !sidelines.isEmpty())) {
      if (!takesTurns && turns.isMine()) {
        turns.end(); // Others would step aside for this thread, and it for none of them.
      }
      return true;
    }
    claim.watch();
    boolean isRetaker = stepsAside || (takesTurns && turns.isRetaker());
    Line line = sidelines.lineFor(isRetaker);
    Waiter entry = new Waiter();
    LockSupport.setCurrentBlocker(word);
    try {
      line.add(entry);
      return throughQueue(cohort, isRetaker, patience, claim);
    } finally {
      line.remove(entry);
      LockSupport.setCurrentBlocker(null);
    }
  }

  private boolean throughQueue(int cohort, boolean isRetaker, Patience patience, Claim claim) {
    long queuedAtNanos = System.nanoTime();
    if (!queue.acquire(expectHead(patience), beginHead(), patience)) {
      return false;
    }
    try {
      boolean acquired;
      if (isRetaker) {
        sidelines.sitOut(queuedAtNanos, patience);
        acquired = Head.demand(word, patience, claim);
      } else {
        acquired = Head.compete(word, patience, claim);
      }
      if (acquired) {
        turns.cameThroughQueue();
        if (favouredCohort != cohort) {
          favouredCohort = cohort;
        }
      }
      return acquired;
    } finally {
      queue.release(endHead());
    }
  }

  @Override
  void reacquire(Claim claim) {
    if (!word.tryTakeWord()) {
      // Turns would also delay those who are returning behind this thread.
      acquire(/* takesTurns= */ false, Patience.UNLIMITED, claim);
    }
  }

  @Override
  boolean hasWaiters() {
    return !sidelines.isEmpty() || super.hasWaiters();
  }

  @Override
  Set<Thread> waitingThreads() {
    Set<Thread> threads = super.waitingThreads();
    sidelines.addThreadsTo(threads);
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
