package org.fuellock.locks.internal.waiting;

/**
 * How a wait ended.
 *
 * <p>A subclass of {@code Thread} may override {@code interrupt} and {@code isInterrupted}, so a
 * wait relies on neither. It reads the flag with {@link Thread#interrupted}, which also clears it,
 * and reports that here. A public method throws or sets the flag again as its last step, when the
 * lock is in order whatever an overridden {@code interrupt} does.
 */
public enum Outcome {
  /** The thread has the lock or, in a wait on a condition, was signalled. */
  SUCCEEDED,

  /** The same, but the wait cleared an interrupt that it was not to heed, or that came too late. */
  SUCCEEDED_INTERRUPTED,

  /** The time ran out, or none was allowed. */
  TIMED_OUT,

  /** An interrupt ended the wait, and has been cleared. */
  INTERRUPTED;

  public static Outcome of(boolean succeeded) {
    return succeeded ? SUCCEEDED : TIMED_OUT;
  }

  public static Outcome of(boolean succeeded, boolean interrupted) {
    if (!interrupted) {
      return of(succeeded);
    }
    return succeeded ? SUCCEEDED_INTERRUPTED : INTERRUPTED;
  }

  public boolean succeeded() {
    return this == SUCCEEDED || this == SUCCEEDED_INTERRUPTED;
  }

  public boolean clearedInterrupt() {
    return this == INTERRUPTED || this == SUCCEEDED_INTERRUPTED;
  }

  /** Returns this outcome, with any interrupt that another wait of the same call has cleared. */
  public Outcome withInterruptOf(Outcome other) {
    return of(succeeded(), clearedInterrupt() || other.clearedInterrupt());
  }

  /** Sets the interrupt flag if the wait cleared it. */
  public void restoreInterrupt() {
    if (clearedInterrupt()) {
      Thread.currentThread().interrupt();
    }
  }

  /** Ends an interruptible method: returns whether it succeeded, unless an interrupt ended it. */
  public boolean orThrow() throws InterruptedException {
    if (this == INTERRUPTED) {
      throw new InterruptedException();
    }
    restoreInterrupt();
    return succeeded();
  }
}
