package org.fuellock.locks.internal.dropin;

/** A lock word, as its waiters see it. Each attempt reads first, to spare the holder's cache. */
public interface Word {
  /** Returns what a thread dump is to show that they wait for. */
  Object lock();

  boolean isHeld();

  /** Takes it if it is free and not on offer to the head of the queue. */
  boolean tryTake();

  boolean tryTakeEvenIfOffered();
}
