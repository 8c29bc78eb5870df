package org.fuellock.locks;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.fuellock.ghost.Aux;
import org.fuellock.ghost.Degree;
import org.fuellock.ghost.Ghost;
import org.fuellock.ghost.Level;
import org.fuellock.locks.internal.waiting.Handles;
import org.fuellock.locks.internal.waiting.Parker;
import org.fuellock.locks.internal.waiting.Patience;
import org.fuellock.locks.internal.waiting.WaitingRoom;
import org.fuellock.locks.internal.waiting.WaitingRoom.Ticket;

/**
 * The paper's ticket lock: threads draw a number and are served in that order. Waiters spin briefly
 * and then park. {@link #tryLock()} does not pass them.
 */
public final class TicketLock extends AbstractAuxLock implements FairLock {
  /*
   *   owner == next   free
   *   owner != next   held by the ticket numbered owner; the tickets after it wait or are abandoned
   *
   * For a moment during a release, owner may stand on an abandoned number. Nobody holds the lock
   * then, so nobody but the room's monitor can move it on.
   *
   * No wake-up is lost: a waiter draws, registers and then reads owner; a release writes owner,
   * reads next and then looks in the room. All of these are volatile or atomic. A waiter abandons
   * its ticket under the room's monitor and only if it is not being served, and a release skips
   * abandoned numbers under that monitor, so each ticket is either served or skipped.
   */

  private static final VarHandle NEXT = Handles.of(MethodHandles.lookup(), "next", long.class);
  private static final VarHandle OWNER = Handles.of(MethodHandles.lookup(), "owner", long.class);

  /** What is left of an acquire's {@code OPERATION} until its bypasses can be counted. */
  private static final Degree FAIRNESS = Degree.OPERATION.sub(0);

  static {
    if (!Ghost.ENABLED) {
      rehearse(new TicketLock());
    }
  }

  private volatile long next;
  private volatile long owner;
  private final WaitingRoom room = new WaitingRoom();

  /** Ghost: the κ of each waiting ticket. */
  private final Map<Long, Aux> kappas = Ghost.ENABLED ? new HashMap<>() : Map.of();

  /** Makes a lock that reports name by where it was made, with an inferred level. */
  public TicketLock() {
    super(null, null);
  }

  /** Makes a named lock with an inferred level. */
  public TicketLock(String name) {
    super(requireNonNull(name, "name"), null);
  }

  /** Makes a named lock at the given level. */
  public TicketLock(String name, Level level) {
    super(requireNonNull(name, "name"), requireNonNull(level, "level"));
  }

  /** Makes a lock whose counters start at the given number, so that tests can see them wrap. */
  TicketLock(long firstNumber) {
    this();
    next = firstNumber;
    owner = firstNumber;
  }

  // The figure

  /** The figure's {@code acquire}. Returns false if the waiter is to give up. */
  private boolean drawAndWait(Ticket ticket, Parker parker, Aux eta, Aux kappa) {
    BooleanSupplier isServed = () -> owner == ticket.number;
    if (Ghost.atomic(() -> draw(ticket), /* Acq-LP-1 */ kappa, queued(ticket, kappa))) {
      return true;
    }
    room.register(ticket);
    while (!Ghost.atomic(isServed, Aux.NONE, eta)) {
      room.advise(parker, ticket.number - owner);
      if (!parker.pause()) {
        return false;
      }
    }
    return true;
  }

  private boolean draw(Ticket ticket) {
    ticket.number = (long) NEXT.getAndAdd(this, 1L);
    ticket.drawn = true;
    return ticket.number == owner;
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
    long serving = owner;
    if (serving == next || !OWNER.compareAndSet(this, serving, serving + 1)) {
      return false;
    }
    if (next != serving + 1) {
      callNext();
    }
    return true;
  }

  // Its ghost code

  /** Ghost: pays for every ticket ahead, and leaves κ for the release that serves this one. */
  private Aux queued(Ticket ticket, Aux kappa) {
    if (!Ghost.ENABLED) {
      return Aux.NONE;
    }
    Aux asWaiter = Ghost.bind(kappa);
    return () -> {
      Ghost.lower(FAIRNESS, ticket.number - owner, Degree.ROUND);
      kappas.put(ticket.number, asWaiter);
    };
  }

  /** Ghost: the release takes effect, and with it the acquire of the ticket now served. */
  private Aux released(Aux kappa) {
    return () -> {
      kappa.run(); // Rel-LP
      Aux waiters = kappas.remove(owner);
      if (waiters != null) {
        waiters.run(); // Acq-LP-2
      }
    };
  }

  // Beyond the figure: trying, giving up and failing

  @Override
  boolean take(Aux eta, Aux kappa, Patience patience) {
    Ghost.lower(Degree.OPERATION, 1, FAIRNESS);
    boolean wasFree = // Acq-LP-1
        Ghost.ENABLED ? Ghost.atomic(this::drawIfFree, kappa, Aux.NONE) : drawIfFree();
    if (wasFree || !patience.allowsWaiting()) {
      Ghost.lower(FAIRNESS, 0, Degree.ROUND);
      return wasFree;
    }
    return waitOrAbandon(eta, kappa, patience);
  }

  /** A failure changes neither counter. */
  private boolean drawIfFree() {
    long serving = owner;
    return next == serving && NEXT.compareAndSet(this, serving, serving + 1);
  }

  /** A ticket that was served meanwhile is never given back, since handOver has promised it. */
  private boolean waitOrAbandon(Aux eta, Aux kappa, Patience patience) {
    Ticket ticket = new Ticket();
    Aux turn = abandoningOnFailure(ticket, patience.turn(eta));
    try (Parker parker = new Parker(ticket, this, patience)) {
      return drawAndWait(ticket, parker, turn, kappa) || !abandon(ticket);
    } catch (Throwable t) {
      if (!ticket.drawn || abandon(ticket)) {
        throw t;
      }
      return true;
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
    synchronized (room) {
      if (!room.isAbandoned(ticket) && owner != ticket.number) {
        room.abandon(ticket);
      }
      return room.isAbandoned(ticket);
    }
  }

  /** Skips the numbers that were abandoned, and wakes the next waiter. */
  private void callNext() {
    long live;
    synchronized (room) {
      long serving = owner;
      live = room.skipAbandoned(serving);
      if (live != serving) {
        owner = live;
      }
    }
    room.call(live);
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
    requireLocked();
    if (next == owner + 1) {
      return false;
    }
    long successor;
    synchronized (room) {
      successor = room.skipAbandoned(owner + 1);
      if (successor == next) {
        return false;
      }
      owner = successor;
    }
    room.call(successor);
    return true;
  }

  @Override
  public boolean alone() {
    synchronized (room) {
      long serving = owner;
      return serving == next || room.skipAbandoned(serving + 1) == next;
    }
  }

  @Override
  boolean isLocked() {
    return owner != next;
  }
}
