package org.fuellock.ghost;

import org.fuellock.ghost.internal.rules.Acquisition;
import org.fuellock.ghost.internal.rules.ResourceRules;
import org.fuellock.ghost.internal.state.Obligation;
import org.jspecify.annotations.Nullable;

/**
 * The ghost side of something that one thread holds at a time, for authors of locks. Each
 * <b>hold</b> is a signal that the holder must set, and all holds share one place in the order.
 * This is the paper's classic style of obligations. Erased, there is one inert instance.
 *
 * <p>A resource takes no fuel; the lock does that with {@link Ghost#lower}.
 */
public class Resource {
  @SuppressWarnings("NullAway") // Erased, nothing reads the field.
  private static final Resource INERT = new Resource(null);

  private final ResourceRules holds;

  // These spare a claim its allocation when sites are not recorded.
  private final Claim endless;
  private final Claim bounded;

  private Resource(ResourceRules holds) {
    this.holds = holds;
    this.endless = holds == null ? Claim.INERT : new Claim(holds.withoutSite(true));
    this.bounded = holds == null ? Claim.INERT : new Claim(holds.withoutSite(false));
  }

  /**
   * Returns a resource whose holds can be handed from thread to thread.
   *
   * @param name its name in reports, or null to name it by where it was made
   * @param level its level, or null to infer one
   */
  public static Resource transferable(@Nullable String name, @Nullable Level level) {
    return Ghost.ENABLED ? new Resource(ResourceRules.transferable(name, level)) : INERT;
  }

  /**
   * Returns a resource that its holder may take again, and that stays with one Java thread. Taking
   * and releasing it need no atomic block and never wait for other threads' ghost code.
   *
   * @param name its name in reports, or null to name it by where it was made
   * @param level its level, or null to infer one
   */
  public static Resource reentrant(@Nullable String name, @Nullable Level level) {
    return Ghost.ENABLED ? new Resource(ResourceRules.reentrant(name, level)) : INERT;
  }

  /**
   * Begins an acquisition that may wait without limit.
   *
   * @throws ProgressViolation if the resource is not below all the thread's obligations, whether or
   *     not the thread would have to wait this time
   */
  public Claim claim() {
    Acquisition own = Ghost.ENABLED ? holds.claim() : null;
    return own == null ? endless : new Claim(own);
  }

  /** Begins an acquisition that will give up in time, and so needs no place in the order. */
  public Claim tryClaim() {
    Acquisition own = Ghost.ENABLED ? holds.tryClaim() : null;
    return own == null ? bounded : new Claim(own);
  }

  /**
   * Checks, while the caller still has the resource, that it may {@linkplain #claim claim} it back
   * after a condition wait. Granting the claim restores the hold count.
   */
  public Claim reclaim() {
    return Ghost.ENABLED ? new Claim(holds.reclaim()) : Claim.INERT;
  }

  /**
   * Begins a release of any kind. A lock calls this before it changes anything.
   *
   * @throws ProgressViolation inside an {@link Aux}
   */
  public void checkRelease() {
    if (Ghost.ENABLED) {
      holds.checkRelease();
    }
  }

  /**
   * Checks that the present hold, if there is one, is the current thread's.
   *
   * @throws ProgressViolation if it is not, and then whoever waits for a transferable hold gets one
   *     too. If a violation kept this thread from {@linkplain #reclaim reclaiming} the resource,
   *     that one is thrown again, so that an unlock in a {@code finally} block does not hide it.
   */
  public void checkHolder() {
    if (Ghost.ENABLED) {
      holds.checkHolder();
    }
  }

  /**
   * Gives up {@code count} of the holder's acquisitions. The last one sets the hold's signal.
   *
   * @throws IllegalArgumentException if {@code count} is not positive
   */
  public void release(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("count is not positive: " + count);
    }
    if (Ghost.ENABLED) {
      holds.release(count);
    }
  }

  /**
   * Returns the signal of the present hold of a transferable resource, or null if there is none.
   */
  public @Nullable Signal hold() {
    Obligation hold = Ghost.ENABLED ? holds.transferableHold() : null;
    return hold == null ? null : Signal.of(hold);
  }

  /**
   * Obliges the current thread to finish a step inside the lock, for which the lock's own waiters
   * may wait. Steps have an inferred level of their own.
   */
  public Signal newStep() {
    return Ghost.ENABLED ? Signal.of(holds.newStep()) : Signal.INERT;
  }

  /**
   * One thread's attempt to acquire a resource. Close it when the attempt is over. Only the
   * claimant may use it, or a κ that runs as the claimant.
   */
  public static class Claim implements AutoCloseable {
    @SuppressWarnings("NullAway") // Erased, nothing reads the field.
    private static final Claim INERT = new Claim(null);

    private final Acquisition acquisition;

    private Claim(Acquisition acquisition) {
      this.acquisition = acquisition;
    }

    /**
     * Looks at the holder, for a wait that is not paid by an η. It takes no fuel and gives none.
     *
     * @throws ProgressViolation if the wait has no limit and the holder can never release
     */
    public void watch() {
      if (Ghost.ENABLED) {
        acquisition.watch();
      }
    }

    /** Charges the claimant with a hold, and closes this. Call it when the lock has been taken. */
    public void grant() {
      if (Ghost.ENABLED) {
        acquisition.grant();
      }
    }

    @Override
    public void close() {
      if (Ghost.ENABLED) {
        acquisition.close();
      }
    }
  }
}
