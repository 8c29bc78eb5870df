package org.fuellock.locks.internal.dropin;

/** A lock word, as its waiters see it. Each attempt reads first, to spare the holder's cache. */
public interface Word {
  /** Returns what a thread dump is to show that they wait for. */
  Object lock();

  boolean isOffered();

  /** Takes it if it is free and not on offer to the head of the queue. */
  boolean tryTake();

  boolean tryTakeEvenIfOffered();

  /** Counts releases, and wraps. It may lag, so it can steer spinning and nothing else. */
  int releases();

  /** Returns the caller's cohort. If {@code afterPark}, a remembered one may be out of date. */
  int currentCohort(boolean afterPark);
}
