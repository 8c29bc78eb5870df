package org.fuellock.locks;

import static java.util.Objects.requireNonNull;
import static org.fuellock.locks.internal.waiting.Ticket.STEP;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.BooleanSupplier;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Level;
import org.fuellock.locks.internal.waiting.AbandonedTickets;
import org.fuellock.locks.internal.waiting.Handles;
import org.fuellock.locks.internal.waiting.Outcome;
import org.fuellock.locks.internal.waiting.Parker;
import org.fuellock.locks.internal.waiting.SleepingTickets;
import org.fuellock.locks.internal.waiting.Ticket;
import org.fuellock.locks.internal.waiting.WaitLimit;
import org.jspecify.annotations.Nullable;

/**
 * The paper's ticket lock: threads draw a number and are served in that order. The next few waiters
 * spin for a while. The others park, and are woken ahead of their turn. {@link #tryLock()} does not
 * pass them.
 */
public final class TicketLock extends AbstractAuxLock implements FairLock {
  /*
   *   owner == next   free
   *   owner is even   held by that ticket; every later one waits
   *   owner is odd    held by ticket owner - GAPS; some later ones may be abandoned
   *
   * A release of an even owner is one compare-and-set. A waiter that gives up first makes owner
   * odd, which also tells it whether it is too late, and an odd owner moves only under the monitor
   * of the abandoned tickets. So each ticket is either served or skipped.
   *
   * No wake-up is lost: a waiter draws, joins the sleepers and then reads owner; a release writes
   * owner, reads next and then looks among the sleepers. All of these are volatile or atomic.
   */

  private static final long GAPS = 1;

  /** A cache line of counters. */
  private static final int MIDDLE = 8;

  private static final VarHandle OWNER = Handles.of(MethodHandles.lookup(), "owner", long.class);

  /** What is left of an acquire's {@code OPERATION} until its bypasses can be counted. */
  private static final Degree FAIRNESS = Degree.OPERATION.sub(0);

  static {
    if (!Ghost.ENABLED) {
      rehearse(new TicketLock());
      SleepingTickets.rehearse();
    }
  }

  /** In its middle, next. The padding keeps arrivals off the line on which waiters spin. */
  private final AtomicLongArray next = new AtomicLongArray(2 * MIDDLE);

  private volatile long owner;

  /** A value that next has had, which spares most releases its line. Plain: the lock guards it. */
  private long knownNext;

  private final SleepingTickets sleepers;
  private final AbandonedTickets abandoned = new AbandonedTickets();

  /** Ghost: the κ of each waiting ticket. */
  private final Map<Long, Aux> kappas = Ghost.ENABLED ? new HashMap<>() : Map.of();

  /** Makes a lock that reports name by where it was made, with an inferred level. */
  public TicketLock() {
    this(null, null, 1);
  }

  /** Makes a named lock with an inferred level. */
  public TicketLock(String name) {
    this(requireNonNull(name, "name"), null, 1);
  }

  /** Makes a named lock at the given level. */
  public TicketLock(String name, Level level) {
    this(requireNonNull(name, "name"), requireNonNull(level, "level"), 1);
  }

  /** Makes one of {@code sharers} locks that take turns to be busy, and so divide the cores. */
  TicketLock(String name, int sharers) {
    this(name, null, sharers);
  }

  private TicketLock(@Nullable String name, @Nullable Level level, int sharers) {
    super(name, level);
    sleepers = new SleepingTickets(sharers);
  }

  /** Makes a lock whose counters start at the given number, so that tests can see them wrap. */
  TicketLock(long firstNumber) {
    this();
    owner = firstNumber & ~GAPS;
    knownNext = owner;
    next.set(MIDDLE, owner);
  }

  // The figure

  /** The figure's {@code acquire}. Returns false if the waiter is to give up. */
  private boolean drawAndWait(Ticket ticket, Parker parker, Aux eta, Aux kappa) {
    BooleanSupplier isServed = () -> serving() == ticket.number;
    if (Ghost.atomic(() -> draw(ticket), /* Acq-LP-1 */ kappa, queued(ticket, kappa))) {
      return true;
    }
    while (!Ghost.atomic(isServed, Aux.NONE, eta)) {
      if (!sleepers.pause(ticket, parker, ticketsAhead(ticket))) {
        return false;
      }
    }
    return true;
  }

  private boolean draw(Ticket ticket) {
    ticket.number = next.getAndAdd(MIDDLE, STEP);
    ticket.drawn = true;
    return ticket.number == serving();
  }

  /** The figure's {@code release}. */
  @Override
  void give(Aux kappa) {
    boolean wasHeld =
        Ghost.ENABLED ? Ghost.atomic(this::advance, released(kappa), Aux.NONE) : advance();
    if (!wasHeld) {
      throw notLocked();
    }
  }

  /** Returns false if the lock is free. */
  private boolean advance() {
    long serving = serving();
    if (!isDrawn(serving)) {
      return false;
    }
    return serveFollowing(serving) || skipGaps(serving, /* onlyToWaiter= */ false);
  }

  /** Returns false if the following ticket may have been abandoned. */
  private boolean serveFollowing(long serving) {
    long following = serving + STEP;
    if (!OWNER.compareAndSet(this, serving, following)) {
      return false;
    }
    if (next() != following) {
      sleepers.wake(following);
    }
    return true;
  }

  /** For the holder. */
  private boolean isDrawn(long number) {
    if (knownNext - number <= 0) {
      knownNext = next();
    }
    return knownNext - number > 0;
  }

  private long next() {
    return next.get(MIDDLE);
  }

  private long serving() {
    return owner & ~GAPS;
  }

  private long ticketsAhead(Ticket ticket) {
    return (ticket.number - serving()) / STEP;
  }

  // Its ghost code

  /** Ghost: pays for every ticket ahead, and leaves κ for the release that serves this one. */
  private Aux queued(Ticket ticket, Aux kappa) {
    if (!Ghost.ENABLED) {
      return Aux.NONE;
    }
    Aux asWaiter = Ghost.bind(kappa);
    return () -> {
      Ghost.lower(FAIRNESS, ticketsAhead(ticket), Degree.ROUND);
      kappas.put(ticket.number, asWaiter);
    };
  }

  /** Ghost: the release takes effect, and with it the acquire of the ticket now served. */
  private Aux released(Aux kappa) {
    return () -> {
      kappa.run(); // Rel-LP
      Aux waiters = kappas.remove(serving());
      if (waiters != null) {
        waiters.run(); // Acq-LP-2
      }
    };
  }

  // Beyond the figure: trying, giving up and failing

  @Override
  Outcome take(Aux eta, Aux kappa, WaitLimit limit) {
    Ghost.lower(Degree.OPERATION, 1, FAIRNESS);
    boolean wasFree = // Acq-LP-1
        Ghost.ENABLED ? Ghost.atomic(this::drawIfFree, kappa, Aux.NONE) : drawIfFree();
    if (wasFree || !limit.allowsWaiting()) {
      Ghost.lower(FAIRNESS, 0, Degree.ROUND);
      return Outcome.of(wasFree);
    }
    return waitOrAbandon(eta, kappa, limit);
  }

  /** A failure changes neither counter. */
  private boolean drawIfFree() {
    long serving = owner;
    return next() == serving && next.compareAndSet(MIDDLE, serving, serving + STEP);
  }

  /** A ticket that was served meanwhile is never given back, since handOver has promised it. */
  private Outcome waitOrAbandon(Aux eta, Aux kappa, WaitLimit limit) {
    Ticket ticket = new Ticket();
    Aux turn = abandoningOnFailure(ticket, limit.turn(eta));
    SleepingTickets sleeping = sleepers; // Read now, since its cache line is the counters'.
    try (Parker parker = new Parker(ticket, this, limit)) {
      boolean served = drawAndWait(ticket, parker, turn, kappa) || !abandon(ticket);
      sleeping.remove(ticket);
      return parker.outcome(served);
    } catch (Throwable t) {
      if (!ticket.drawn || abandon(ticket)) {
        throw t;
      }
      return Outcome.SUCCEEDED;
    }
  }

  /** Ghost: an η that throws gives up its ticket in the same instant, so its κ never runs. */
  private Aux abandoningOnFailure(Ticket ticket, Aux eta) {
    if (!Ghost.ENABLED) {
      return Aux.NONE;
    }
    return () -> {
      try {
        eta.run();
      } catch (Throwable t) {
        abandon(ticket);
        throw t;
      }
    };
  }

  /** Returns false if it is too late: the ticket has been served. */
  private boolean abandon(Ticket ticket) {
    return Ghost.ENABLED
        ? Ghost.atomic(() -> tryAbandon(ticket), () -> kappas.remove(ticket.number), Aux.NONE)
        : tryAbandon(ticket);
  }

  private boolean tryAbandon(Ticket ticket) {
    sleepers.remove(ticket);
    synchronized (abandoned) {
      if (!abandoned.contains(ticket)) {
        long seen = (long) OWNER.getAndBitwiseOr(this, GAPS);
        if ((seen & ~GAPS) != ticket.number) {
          abandoned.add(ticket);
        }
      }
      return abandoned.contains(ticket);
    }
  }

  /** Serves the first live ticket. Returns false if it did not release. */
  private boolean skipGaps(long serving, boolean onlyToWaiter) {
    long successor;
    synchronized (abandoned) {
      successor = abandoned.successorOf(serving);
      if (owner != serving + GAPS || (onlyToWaiter && successor == next())) {
        return false;
      }
      owner = abandoned.skipTo(successor) ? successor + GAPS : successor;
    }
    sleepers.wake(successor);
    return true;
  }

  // Serving as a part

  @Override
  public boolean handOver(Aux kappa) {
    requireNonNull(kappa, "kappa");
    return Ghost.ENABLED
        ? checkedRelease(kappa, k -> Ghost.atomic(this::advanceToWaiter, released(k), Aux.NONE))
        : advanceToWaiter();
  }

  private boolean advanceToWaiter() {
    long serving = serving();
    if (!isDrawn(serving)) {
      throw notLocked();
    }
    return isDrawn(serving + STEP)
        && (serveFollowing(serving) || skipGaps(serving, /* onlyToWaiter= */ true));
  }

  @Override
  public boolean alone() {
    long seen = owner;
    if ((seen & GAPS) == 0) {
      return next() == seen || next() == seen + STEP;
    }
    synchronized (abandoned) {
      long serving = serving();
      return next() == serving || next() == abandoned.successorOf(serving);
    }
  }

  @Override
  boolean isLocked() {
    return owner != next();
  }
}
