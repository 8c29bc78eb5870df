package org.fuellock.agent.internal.look;

import java.util.List;
import org.fuellock.ghost.internal.report.Sightings.Doing;
import org.fuellock.ghost.internal.report.Sightings.Loss;
import org.fuellock.ghost.internal.waits.Stuck;
import org.jspecify.annotations.Nullable;

/**
 * What others have to do for one wait to end. It refers to the program's objects, so it is compared
 * by identity.
 */
public final class Debt implements Stuck.Need<Stay> {
  public final Doing doing;

  /** A sync, a monitor, a thread, the future of a task, the name of a class, or a checked wait. */
  public final Object subject;

  /** What became of the debtor, if it is gone. */
  public final @Nullable Loss loss;

  /** Where the debtor that is gone took the lock. */
  public final List<String> lostSites;

  /** The pool in which the awaited task is queued. */
  public final @Nullable Object pool;

  private final List<Stay> debtors;
  private final boolean needsOnlyOne;

  private Debt(
      Doing doing,
      Object subject,
      List<Stay> debtors,
      boolean needsOnlyOne,
      @Nullable Loss loss,
      List<String> lostSites,
      @Nullable Object pool) {
    this.doing = doing;
    this.subject = subject;
    this.debtors = debtors;
    this.needsOnlyOne = needsOnlyOne;
    this.loss = loss;
    this.lostSites = lostSites;
    this.pool = pool;
  }

  static @Nullable Debt ofAll(Doing doing, Object subject, List<Stay> debtors) {
    return debtors.isEmpty()
        ? null
        : new Debt(doing, subject, debtors, false, null, List.of(), null);
  }

  static @Nullable Debt of(Doing doing, Object subject, @Nullable Stay debtor) {
    return debtor == null ? null : ofAll(doing, subject, List.of(debtor));
  }

  static @Nullable Debt ofAny(
      Doing doing, Object subject, List<Stay> debtors, @Nullable Object pool) {
    return debtors.isEmpty()
        ? null
        : new Debt(doing, subject, debtors, true, null, List.of(), pool);
  }

  static Debt abandoned(Doing doing, Object subject, Loss loss, List<String> sites) {
    return new Debt(doing, subject, List.of(), false, loss, sites, null);
  }

  @Override
  public List<Stay> debtors() {
    return debtors;
  }

  @Override
  public boolean needsOnlyOne() {
    return needsOnlyOne;
  }

  @Override
  public boolean isAbandoned() {
    return loss != null;
  }
}
