package org.fuellock.locks.internal.waiting;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The parked waiters of a ticket lock, and the choice of who parks.
 *
 * <p>The next few waiters stay awake, and the others park. A release wakes the first sleepers among
 * those few, after it has handed the lock on, so the time that a thread takes to wake passes during
 * the holds before its own. It wakes up to two, and each hold uses up one. So when a long hold has
 * put everybody to sleep, the awake ones grow in number again, and no convoy lasts.
 *
 * <p>A sleeper has a slot in a ring, by its number, so that releases find it without locking and
 * can wake threads side by side. One too far back for the ring is among the {@link DistantTickets}
 * until it is first woken. While nobody sleeps, neither waiters nor releases write here.
 */
public final class SleepingTickets {
  /** Enough short holds to outlast a wake-up. More spinners would only slow the hand-over. */
  private static final int MOST_AWAKE = 16;

  /** The next two do not yield at first, which can take longer than a hold. */
  private static final int UNYIELDING = Math.min(2, Spinning.CORES - 1);

  /** A power of two, above the number of cores. */
  static final int SLOTS = 4 * Integer.highestOneBit(Math.max(MOST_AWAKE, Spinning.CORES));

  private static final int WAKES_PER_RELEASE = 2;

  private static final VarHandle RING =
      Handles.of(MethodHandles.lookup(), "ring", AtomicReferenceArray.class);

  /** Made by the first sleeper. Each slot is that of one number, from the one being served on. */
  private volatile @Nullable AtomicReferenceArray<@Nullable Ticket> ring;

  private final DistantTickets distant = new DistantTickets();
  private final int awake;
  private final int turns;
  private final int spins;

  /**
   * @param sharers how many such locks take turns to be busy, as those of a cohort lock do. They
   *     divide the cores, and a waiter of one spins long enough to outlast the turns of the others.
   */
  public SleepingTickets(int sharers) {
    awake = Spinning.USEFUL ? Math.min(MOST_AWAKE, Spinning.CORES / sharers) : 0;
    turns = Spinning.TURNS * Math.min(sharers, Spinning.CORES);
    spins =
        Spinning.SPINS * Math.max(1, awake - 1); // With few cores, the holder may need this one.
  }

  /** Links the call sites of waking, which allocates, while no thread depends on it. */
  public static void rehearse() {
    SleepingTickets sleepers = new SleepingTickets(1);
    sleepers.add(new Ticket(), 0);
    sleepers.add(new Ticket(), SLOTS);
    sleepers.wake(0);
  }

  /**
   * Lets some time pass, or returns false if the waiter is to give up. The caller then reads the
   * number being served, which is the last look that {@link Waiter} asks for.
   */
  public boolean pause(Ticket ticket, Parker parker, long ticketsAhead) {
    if (ticketsAhead <= awake) {
      if (ticketsAhead <= UNYIELDING) {
        parker.keepCore(spins);
      }
      if (parker.mayStayAwake() && Spinning.yieldingIsCheap()) {
        parker.stayAwake(turns);
      }
    }
    if (!parker.pause()) {
      return false;
    }
    if (ticket.isAsleep()) {
      add(ticket, ticketsAhead);
    }
    return true;
  }

  /**
   * Only the first sleeper and a distant one allocate, so a full heap stops none that was woken.
   */
  void add(Ticket ticket, long ticketsAhead) {
    AtomicReferenceArray<@Nullable Ticket> slots = ring();
    if (ticket.distant) {
      return;
    }
    if (ticketsAhead >= SLOTS) {
      distant.add(ticket);
    } else if (slots.get(slotOf(ticket.number)) != ticket) {
      ticket.hasHadSlot = true;
      slots.set(slotOf(ticket.number), ticket);
    }
  }

  /** A waiter calls this before it returns or abandons its ticket, so every entry is live. */
  public void remove(Ticket ticket) {
    if (ticket.distant) {
      distant.remove(ticket);
    }
    if (ticket.hasHadSlot && ring().get(slotOf(ticket.number)) == ticket) {
      ring().compareAndSet(slotOf(ticket.number), ticket, null);
    }
  }

  /**
   * Wakes the ticket that the lock now serves, and others ahead of their turn. One that is not
   * found has yet to be added, and will read the number being served after that.
   */
  public void wake(long serving) {
    AtomicReferenceArray<@Nullable Ticket> slots = ring;
    if (slots == null) {
      return;
    }
    // Where other work fills the cores, a thread that is woken early would only park again.
    int reach = Spinning.yieldingIsCheap() ? awake : 0;
    int wakes = WAKES_PER_RELEASE;
    Ticket early = distant.pollUpTo(serving + reach * Ticket.STEP);
    if (early != null) {
      early.wake();
      wakes--;
    }
    for (int ahead = 0; ahead <= reach && wakes > 0; ahead++) {
      int slot = slotOf(serving + ahead * Ticket.STEP);
      Ticket ticket = slots.get(slot);
      if (ticket != null && slots.compareAndSet(slot, ticket, null)) {
        ticket.wake();
        wakes--;
      }
    }
  }

  private AtomicReferenceArray<@Nullable Ticket> ring() {
    if (ring == null) {
      RING.compareAndSet(this, null, new AtomicReferenceArray<>(SLOTS));
    }
    return requireNonNull(ring);
  }

  private static int slotOf(long number) {
    return (int) (number / Ticket.STEP) & (SLOTS - 1);
  }
}
