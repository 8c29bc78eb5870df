package org.fuellock.agent.internal.record;

import org.jspecify.annotations.Nullable;

/**
 * The blocking queues that one thread has last taken from and put into, by identity hash. When the
 * thread ends, that tells a queue's waiters who used to serve them. Only that thread writes it.
 */
public final class QueueUse {
  private static final IdentityCache<Failure> GONE_TAKERS = new IdentityCache<>();
  private static final IdentityCache<Failure> GONE_PUTTERS = new IdentityCache<>();

  // Racy: they are read of a thread that has long been in one wait, or as a hint.
  private int takesFrom;
  private int putsInto;

  public void takes(Object queue) {
    takesFrom = System.identityHashCode(queue);
  }

  public void puts(Object queue) {
    putsInto = System.identityHashCode(queue);
  }

  /** Returns 0 if there is none. */
  public int takesFrom() {
    return takesFrom;
  }

  public int putsInto() {
    return putsInto;
  }

  /** Returns the last thread or task to end that had taken from the queue with this hash. */
  public static @Nullable Failure goneTaker(int queue) {
    return GONE_TAKERS.byHash(queue);
  }

  public static @Nullable Failure gonePutter(int queue) {
    return GONE_PUTTERS.byHash(queue);
  }

  /** The thread, or the task that it runs, will serve these queues no more. */
  void endsWith(Failure failure) {
    if (takesFrom != 0) {
      GONE_TAKERS.putByHash(takesFrom, failure);
    }
    if (putsInto != 0) {
      GONE_PUTTERS.putByHash(putsInto, failure);
    }
    takesFrom = 0;
    putsInto = 0;
  }
}
